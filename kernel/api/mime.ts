/** The form of a viewer: a script that Jupyter runs with an `element` to draw in. */
export const SCRIPT = "application/javascript";
