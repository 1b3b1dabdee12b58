// The build adds this to the exports of every module.

/** Where the module's static data ends and a workspace's claims begin. */
export const FIRST_FREE_ADDRESS: usize = __heap_base;
