// `npm run bench [SUITE...]` prints a Markdown table for each suite.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import type { Row } from "./harness.ts";

const ALONE = "--alone";
const suites = readdirSync(new URL("suites", import.meta.url)).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []);

const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });

function cellsOf({ job, unit, ours, peer, native, target, peakMb }: Row) {
  const beside = (other) => (other ? [`${other.name} ${rounded(other.value)}`, rounded(ours / other.value)] : ["", ""]);
  const judged = ours / ((target?.of ? native : peer)?.value ?? 1);
  const isMet = target && ("atMost" in target ? judged <= target.atMost : judged >= target.atLeast);
  const bound = target && ("atMost" in target ? `≤ ${rounded(target.atMost)}` : `≥ ${rounded(target.atLeast)}`);
  const verdict = target ? `${bound}${target.of ? "× native" : ""} ${isMet ? "met" : "**missed**"}` : "";
  const peak = peakMb === undefined ? "" : Math.max(0, Math.round(peakMb));
  return [job, `${rounded(ours)} ${unit}`, ...beside(peer), verdict, ...beside(native), peak];
}

async function printSuite(name) {
  const { default: rows } = await import(`./suites/${name}.ts`);
  console.log(`\n### ${name}\n\n| Job | Ours | Peer | Ours ÷ peer | Target | Native | Ours ÷ native | Peak MB |`);
  console.log("|---|--:|---|--:|---|---|--:|--:|");
  for await (const row of rows()) console.log(`| ${cellsOf(row).join(" | ")} |`);
}

/** Each suite has a process of its own, so that none inherits another's heap or compiled code. */
function runSuites(wanted) {
  const unknown = wanted.filter((name) => !suites.includes(name));
  if (unknown.length > 0) throw new Error(`There is no suite ${unknown[0]}. There are: ${suites.join(", ")}`);
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  for (const name of wanted.length > 0 ? wanted : suites) {
    const command = [...process.execArgv, "--expose-gc", fileURLToPath(import.meta.url), ALONE, name];
    if (spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}

const words = process.argv.slice(2);
if (words[0] === ALONE) await printSuite(words[1]);
else runSuites(words);
