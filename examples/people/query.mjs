// Usage: node query.mjs QUERY.rq FILE.ttl...
import { readFileSync } from "node:fs";
import { Store } from "oxigraph";

const [query, ...files] = process.argv.slice(2);
const store = new Store();
for (const file of files) {
  store.load(readFileSync(file, "utf8"), { format: "text/turtle" });
}
process.stdout.write(store.query(readFileSync(query, "utf8"), { results_format: "tsv" }));
