import ts from "typescript";
import { HIDDEN } from "../../../../bindings/declarations/print-operators.ts";
import { signatureHelpAt } from "../typed/operators.ts";
import { reworded } from "./errors.ts";
import { Mirror, type Reflection } from "./mirror.ts";
import { helpOnOperator } from "./operator-help.ts";
import { atTypedPlaces } from "./places.ts";

/** The questions about a position whose answers depend on types, and need only their places put right. */
const AT_A_POSITION = [
  "getQuickInfoAtPosition",
  "getDefinitionAtPosition",
  "getDefinitionAndBoundSpan",
  "getTypeDefinitionAtPosition",
  "getImplementationAtPosition",
  "getReferencesAtPosition",
  "findReferences",
  "getDocumentHighlights",
  "getRenameInfo",
  "findRenameLocations",
  "getCompletionEntryDetails",
] as const;

/** These are asked in the middle of typing, when a file seldom parses. */
const WHILE_TYPING = /^get(Completion|SignatureHelp)/;
/** These have to be quick, and are about one place. */
const AFTER_A_KEY = /^get(CompletionsAtPosition|SignatureHelpItems)$/;

const IDENTIFIER_EXPECTED = 1003;

/** The codes of "implicitly has type any", which JavaScript has no syntax to put right. */
const IMPLICIT_ANY = { first: 7000, last: 7099 };

type Service = ts.LanguageService;
type Question = (name: string, ...rest: never[]) => unknown;

/** A language service that knows operators. Where it cannot answer, `stock` does, and `onFailure` hears why. */
export function withOperators(
  stock: Service,
  host: ts.LanguageServiceHost,
  onFailure: (error: unknown) => void,
): Service {
  const mirror = new Mirror(stock, host);
  const { service } = mirror;
  const result = { ...stock };

  const parses = (name: string): boolean =>
    stock
      .getSyntacticDiagnostics(name)
      // While the members of `A.` are on offer, the rest of the file should not turn red.
      .every(({ code, file, start }) => code === IDENTIFIER_EXPECTED && /\.\s*$/.test(file.text.slice(0, start)));

  function answer<Name extends keyof Service>(
    method: Name,
    ask: (opened: Reflection, ...args: Parameters<Extract<Service[Name], Question>>) => unknown,
    otherwise?: (opened: Reflection, position: number) => unknown,
  ): void {
    const wrapper = (...args: Parameters<Extract<Service[Name], Question>>): unknown => {
      const name = args[0] as string;
      try {
        const opened = mirror.open(name, AFTER_A_KEY.test(method) ? (args[1] as number) : undefined);
        if (opened && (WHILE_TYPING.test(method) || parses(name))) {
          const found = atTypedPlaces(ask(opened, ...args), name, mirror);
          return found ?? otherwise?.(opened, args[1] as number);
        }
      } catch (error) {
        if (error instanceof ts.OperationCanceledException) throw error;
        onFailure(error);
      }
      return Reflect.apply(stock[method] as Question, stock, args);
    };
    Object.assign(result, { [method]: wrapper });
  }

  for (const method of AT_A_POSITION) {
    answer(
      method,
      ({ rewritten }, ...[name, position, ...rest]) =>
        Reflect.apply(service[method], service, [name, rewritten.positionOf(position), ...rest]),
      (opened, position) => helpOnOperator(service, opened, position)?.[method],
    );
  }
  answer("getCompletionsAtPosition", ({ rewritten }, name, position, ...rest) => {
    const found = service.getCompletionsAtPosition(name, rewritten.positionOf(position), ...rest);
    return found && { ...found, entries: found.entries.filter((entry) => entry.name !== HIDDEN) };
  });
  answer("getSignatureHelpItems", ({ file, rewritten }, _name, position, options) =>
    signatureHelpAt(service, file, rewritten.positionOf(position), options),
  );
  answer("getSemanticDiagnostics", (_opened, name) => {
    const checker = (service.getProgram() as ts.Program).getTypeChecker();
    const isMoot = ({ code }: ts.Diagnostic): boolean =>
      /\.[cm]?js$/.test(name) && code >= IMPLICIT_ANY.first && code <= IMPLICIT_ANY.last;
    return service
      .getSemanticDiagnostics(name)
      .flatMap((error) => (isMoot(error) ? [] : (reworded(error, checker) ?? [])));
  });
  answer("getSuggestionDiagnostics", (_opened, name) => service.getSuggestionDiagnostics(name));
  answer("getCodeFixesAtPosition", ({ rewritten }, name, start, end, ...rest) =>
    service
      .getCodeFixesAtPosition(name, rewritten.positionOf(start), rewritten.positionOf(end), ...rest)
      .filter(({ changes }) => !JSON.stringify(changes).includes(HIDDEN))
      // The stock service would be the one to fix all, false errors included.
      .map(({ fixId, fixAllDescription, ...fix }) => fix),
  );
  answer("provideInlayHints", ({ file, rewritten }, name, { start, length }, preferences) => {
    const [from, to] = [rewritten.positionOf(start), Math.min(rewritten.positionOf(start + length), file.end)];
    // The names of parameters are the stock service's, since the mirror would also name those of its own calls.
    const types = service
      .provideInlayHints(
        name,
        { start: from, length: to - from },
        { ...preferences, includeInlayParameterNameHints: "none" },
      )
      .flatMap((hint) => {
        const lastLetter = rewritten.typedSpan({ start: hint.position - 1, length: 1 });
        return lastLetter ? [{ ...hint, position: lastLetter.start + 1 }] : [];
      });
    const names = stock.provideInlayHints(name, { start, length }, preferences);
    return [...types, ...names.filter(({ kind }) => kind === ts.InlayHintKind.Parameter)];
  });
  // The server's private short cut to the errors in view of a long file would bring the stock ones back.
  return Object.assign(result, {
    getRegionSemanticDiagnostics: () => undefined,
    dispose: () => {
      service.dispose();
      stock.dispose();
    },
  });
}
