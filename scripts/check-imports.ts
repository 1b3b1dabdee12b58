// Holds the source to the structure that docs/architecture.md describes.
import { cruise, type ICruiseResult } from "dependency-cruiser";
import { betweenFolders, cyclesOf, type Edge } from "./imports/cycles.ts";
import { RULES } from "./imports/rules.ts";

const SOURCES = ["bindings", "cli", "common", "kernel", "stdlib"];
/** Enough for the classes that must name each other, as a matrix and its rows do. */
const MOST_FILES_IN_A_CYCLE = 6;

const { output } = await cruise(
  SOURCES,
  {
    validate: true,
    ruleSet: { forbidden: RULES },
    tsPreCompilationDeps: true,
    doNotFollow: "node_modules",
    exclude: "^stdlib/compute/assembly/",
  },
  { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
);
const { modules, summary } = output as ICruiseResult;

const imports = modules.flatMap(({ source, dependencies }) =>
  dependencies.map(({ resolved, dependencyTypes: kinds }) => ({ edge: [source, resolved] as Edge, kinds })),
);
const ofFolders = imports.map(({ edge }) => betweenFolders(edge));
const atRunTime = imports.filter(({ kinds }) => !kinds.includes("type-only")).map(({ edge }) => edge);

const faults = [
  ...summary.violations.map(({ from, to, rule }) => `${from} imports ${to}, but ${rule.name}`),
  ...cyclesOf(ofFolders).map((folders) => `These folders import each other: ${folders.join(", ")}`),
  ...cyclesOf(atRunTime)
    .filter((files) => files.length > MOST_FILES_IN_A_CYCLE)
    .map((files) => `${files.length} files form a cycle, and ${MOST_FILES_IN_A_CYCLE} may: ${files.join(", ")}`),
];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
