// Usage: node page.mjs CHROMIUM URL. Prints what a reader's browser makes of the page, at two widths.
import { chromium } from "playwright-core";

const [executablePath, url] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
const report = { requests: [], overflow: [] };
page.on("request", (request) => report.requests.push(request.url()));
await page.goto(url);
for (const width of [1280, 360]) {
  await page.setViewportSize({ width, height: 800 });
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) report.overflow.push(width);
}
Object.assign(report, await page.evaluate(async () => {
  const links = [...document.querySelectorAll("a")].map((a) => a.getAttribute("href"));
  const dead = links.filter((href) => href.startsWith("#") && !document.getElementById(decodeURIComponent(href.slice(1))));
  return {
    dead,
    downloads: links.filter((href) => !href.startsWith("#")),
    ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
    active: document.querySelectorAll("script, img, iframe, [onerror]").length,
    pictures: [...document.querySelectorAll("svg")].filter((svg) => svg.getBoundingClientRect().height > 0).length,
    text: document.body.innerText,
  };
}));
console.log(JSON.stringify(report));
await browser.close();
