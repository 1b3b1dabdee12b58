// What a TypeScript server loads. The build wraps it so that "typescript" is the server's own.
import type ts from "typescript";
import { withOperators } from "./service.ts";

export function create({
  languageService,
  languageServiceHost,
  project,
}: ts.server.PluginCreateInfo): ts.LanguageService {
  return withOperators(languageService, languageServiceHost, (error) =>
    project.projectService.logger.info(`Gluepad leaves a request to the server: ${(error as Error)?.stack ?? error}`),
  );
}
