export type LanguageName = "typescript" | "lua";

interface LanguageFacts {
  title: string;
  extension: string;
  /** The name of its kernelspec. */
  kernel: string;
}

export const LANGUAGES: Record<LanguageName, LanguageFacts> = {
  typescript: { title: "TypeScript", extension: ".ts", kernel: "gluepad" },
  lua: { title: "Lua", extension: ".lua", kernel: "gluepad-lua" },
};

export function isLanguage(name: unknown): name is LanguageName {
  return typeof name === "string" && Object.hasOwn(LANGUAGES, name);
}
