import { basename, dirname, resolve } from "node:path";
import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { warn } from "../../../../stdlib/core/host.ts";
import { readScript } from "../../../runtime/script-file.ts";
import { COMPILER_OPTIONS, DECLARATIONS_FILE, namesPlugin, readConfiguration } from "./configuration.ts";
import { withOperators } from "./service.ts";

const NO_INPUTS = 18003;

/** The options and the declaration files that a script is checked with. */
type Project = Pick<ts.ParsedCommandLine, "options" | "fileNames" | "errors">;

export interface Declarations {
  text: string;
  /** They take the place of a folder's own. */
  arePreferred: boolean;
}

/** The errors that an editor shows in these scripts and in those that they import. */
export function checkScripts(paths: string[], declarations: Declarations): readonly ts.Diagnostic[] {
  const groups = new Map<string | undefined, string[]>();
  for (const path of paths.map((one) => resolve(one).replaceAll("\\", "/"))) {
    const configuration = ts.findConfigFile(dirname(path), ts.sys.fileExists);
    groups.set(configuration, [...(groups.get(configuration) ?? []), path]);
  }
  const registry = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames);
  return ts.sortAndDeduplicateDiagnostics(
    [...groups].flatMap(([configuration, scripts]) =>
      errorsIn(scripts, projectOf(configuration), declarations, registry),
    ),
  );
}

/** The `tsconfig.json` of some other code, further up, says nothing about scripts. */
function projectOf(configuration: string | undefined): Project {
  const found = configuration === undefined ? undefined : readConfiguration(configuration);
  if (!found || !(namesPlugin(found.options) || found.fileNames.some(isOurs))) {
    return { ...ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, "."), fileNames: [] };
  }
  return {
    options: { ...found.options, allowJs: true },
    fileNames: found.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)),
    errors: found.errors.filter(({ code }) => code !== NO_INPUTS),
  };
}

function errorsIn(
  scripts: string[],
  { options, fileNames, errors }: Project,
  declarations: Declarations,
  registry: ts.DocumentRegistry,
): ts.Diagnostic[] {
  if (errors.length > 0) return errors;
  const own = declarations.arePreferred ? undefined : fileNames.find(isOurs);
  const knowsOperators = own !== undefined && ts.sys.readFile(own)?.includes(`namespace ${HIDDEN}`);
  const fresh = `/${HIDDEN}/${DECLARATIONS_FILE}`;
  const roots = [knowsOperators ? own : fresh, ...fileNames.filter((name) => !isOurs(name)), ...scripts];
  const host: ts.LanguageServiceHost = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    // A script that is run as a program may have no extension.
    getCompilationSettings: () => ({ ...options, allowNonTsExtensions: true }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getProjectVersion: () => "0",
    getScriptFileNames: () => roots,
    getScriptVersion: () => "0",
    getScriptSnapshot: (name) => {
      const text =
        name === fresh ? declarations.text : scripts.includes(name) ? readScript(name) : ts.sys.readFile(name);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
  };
  const service = withOperators(ts.createLanguageService(host, registry), host, (error) =>
    warn(`Operators on library values may be marked wrongly, since a file could not be analysed: ${error}`),
  );
  const program = service.getProgram() as ts.Program;
  const isChecked = (file: ts.SourceFile): boolean =>
    scripts.includes(file.fileName) || !(file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file));
  return program
    .getSourceFiles()
    .filter(isChecked)
    .flatMap(({ fileName }) => {
      const syntax = service.getSyntacticDiagnostics(fileName);
      return syntax.length > 0 ? syntax : service.getSemanticDiagnostics(fileName);
    });
}

function isOurs(path: string): boolean {
  return basename(path) === DECLARATIONS_FILE;
}
