/** A file that the compiler is given besides its own libraries. Node's and the browsers' declarations merge with it. */
export const WEB_TYPES = {
  fileName: "/gluepad/web-types.d.ts",
  text: `
    interface URL { href: string }
    interface URLSearchParams { readonly size: number }
    interface AbortSignal { readonly aborted: boolean }
    interface AbortController { readonly signal: AbortSignal }
    declare var URL: { new (url: string | URL, base?: string | URL): URL };
    declare var URLSearchParams: { new (query?: unknown): URLSearchParams };
    declare var AbortSignal: { abort(reason?: unknown): AbortSignal; timeout(delay: number): AbortSignal };
    declare var AbortController: { new (): AbortController };
    declare module "node:url" { export { URL, URLSearchParams } }
    declare module "url" { export { URL, URLSearchParams } }`,
};
