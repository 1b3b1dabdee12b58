import { partsOf } from "../../bindings/backend/changes.ts";
import { projectOnto } from "../../bindings/backend/projection.ts";
import { Catalog } from "../../bindings/glue/catalog.ts";
import { TypeChecker } from "../../bindings/glue/check-types.ts";
import { createMap, type FunctionEntry, type PropertyEntry } from "../../bindings/glue/map.ts";
import { areAsReported, carryOut, Loan, type LoanEnd, type Report, whenReady } from "../link/loans.ts";
import { isLibraryValue, type Library } from "../link/transfer.ts";
import { isMarkedLive } from "./live.ts";

/** The main thread's end of the loans: it reports what a function writes into its arguments, and takes a script's writes. */
export function programsEnd(library: Library): LoanEnd {
  const isCopied = (object: object, isData: boolean): boolean =>
    isData ? !isMarkedLive(object) : isLibraryValue(object, library);
  // Without it, all fields of an instance would be copied, whatever its entry declares.
  const checker = new TypeChecker(new Catalog(createMap()));
  return {
    function: (entry): FunctionEntry => ({
      ...entry,
      call: (self, [args, parts]) => {
        const loan = new Loan(parts as object[]);
        return whenReady(
          projectOnto(entry.call(self, args as unknown[]), entry.signatures[0].returns, checker),
          (result) => loan.report(result),
        );
      },
    }),
    property: (entry): PropertyEntry => ({
      ...entry,
      // With a report, it says whether the property still holds what was read.
      get: (self, report?: Report) => {
        const value = projectOnto(entry.get(self), entry.type, checker);
        if (!report) return value;
        const parts = partsOf(value, isCopied);
        if (!areAsReported(parts, report)) return false;
        if (entry.isField) carryOut(report, parts);
        return true;
      },
    }),
  };
}
