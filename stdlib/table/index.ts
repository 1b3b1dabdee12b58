export type { DateOptions } from "./dates.ts";
export { Table } from "./table.ts";
