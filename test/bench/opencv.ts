import { createRequire } from "node:module";

/** The module has a `then` that yields itself, so it must not be awaited bare. */
export function loadOpenCv() {
  const cv = createRequire(import.meta.url)("@techstark/opencv-js");
  return new Promise((resolve) => {
    if (cv.Mat) resolve({ cv });
    else cv.onRuntimeInitialized = () => resolve({ cv });
  });
}
