/** What `display` has returned. */
export const displayHandles: WeakSet<object> = new WeakSet();
