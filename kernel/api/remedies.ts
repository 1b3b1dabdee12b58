// What a refusal tells the user to do, which depends on how they started the sandbox.

export type FrontEnd = "program" | "python" | "command line" | "notebook";

/** The key under which our own front ends name themselves among a sandbox's options. */
export const FRONT_END: unique symbol = Symbol.for("gluepad.frontEnd");

export interface FrontEndOption {
  [FRONT_END]?: FrontEnd;
}

export function startedBy(frontEnd: FrontEnd): FrontEndOption {
  return { [FRONT_END]: frontEnd };
}

/** Whether a program drives the sandbox, and not a person. */
export function isEmbedded(frontEnd: FrontEnd): boolean {
  return frontEnd === "program" || frontEnd === "python";
}

const LIMITS = {
  memory: { option: "memoryMb", keyword: "memory_mb", flag: "--memory", value: "MB" },
  time: { option: "timeoutMs", keyword: "timeout", flag: "--timeout", value: "SECONDS" },
};

export function howToRaise(limit: keyof typeof LIMITS, frontEnd: FrontEnd): string {
  const { option, keyword, flag, value } = LIMITS[limit];
  if (frontEnd === "notebook") return `to raise it, ${reinstallWith(`${flag} ${value}`)}`;
  if (frontEnd === "python") return `the argument ${keyword} raises it`;
  return `${frontEnd === "program" ? `the option ${option}` : flag} raises it`;
}

export function howToAllow(access: "read" | "write", path: string, frontEnd: FrontEnd): string {
  const quoted = JSON.stringify(path);
  if (frontEnd === "program") {
    return `The option ${access === "read" ? "allowRead" : "allowWrite"}: [${quoted}] would allow it`;
  }
  if (frontEnd === "python") return `The argument allow_${access}=[${quoted}] would allow it`;
  const flag = `--allow-${access}=${/^[\w./\\:-]+$/.test(path) ? path : quoted}`;
  return frontEnd === "notebook"
    ? `Answer y when the notebook asks; or, in its folder, ${reinstallWith(flag)}`
    : `${flag} would allow it`;
}

function reinstallWith(flag: string): string {
  return `run "gluepad install ${flag}" in a terminal and restart the kernel`;
}
