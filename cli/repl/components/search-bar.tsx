import { Text } from "ink";
import type { ReactElement } from "react";
import { literal } from "../../terminal/sanitize.ts";
import type { Search } from "../editor/recall.ts";

export function SearchBar({ search: { query, failed } }: { search: Search }): ReactElement {
  return (
    <Text wrap="truncate-start">
      <Text color={failed ? "red" : "cyan"}>{failed ? "no further match for: " : "search history: "}</Text>
      {literal(query)}
    </Text>
  );
}
