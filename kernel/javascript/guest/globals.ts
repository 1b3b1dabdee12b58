// Every export is a global of scripts, and is documented and declared from here.
export * from "./arguments.ts";
export * from "./console.ts";
export * from "./display.ts";
export { help } from "./help.ts";
export * from "./interact.ts";
export * from "./structured-clone.ts";
export * from "./text.ts";
export * from "./timers.ts";
