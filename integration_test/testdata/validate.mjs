// Usage: node validate.mjs SHAPES DATA... Prints a line for each data file: the constraints that it breaks.
import { readFileSync } from "node:fs";
import { Parser, Store } from "n3";
import SHACLValidator from "rdf-validate-shacl";

const load = (path) => new Store(new Parser().parse(readFileSync(path, "utf8")));
const [shapes, ...files] = process.argv.slice(2);
for (const file of files) {
  const report = await new SHACLValidator(load(shapes), { maxErrors: 50 }).validate(load(file));
  const broken = report.results.map((result) => result.sourceConstraintComponent.value.replace(/.*#|ConstraintComponent/g, ""));
  console.log(report.conforms ? "conforms" : [...new Set(broken)].sort().join(" "));
}
