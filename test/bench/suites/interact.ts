import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { kernelspec } from "../../../kernel/jupyter/kernelspec.ts";
import { pythonWith } from "../../support/python.ts";
import type { Row } from "../harness.ts";

/** Discs and grain, which cost the compressor about what a photograph does. */
const SCENE = `
import cv2, json, numpy as np, sys
path, channels = json.load(sys.stdin)
random = np.random.default_rng(1)
scene = np.zeros((480, 640, 3), np.uint8)
for x, y, radius, *color in random.integers(0, [640, 480, 90, 256, 256, 256], (300, 6)).tolist():
    cv2.circle(scene, (x, y), radius, color, -1)
print(json.dumps(cv2.imwrite(path, np.clip(scene + random.normal(0, 12, scene.shape), 0, 255)[..., :channels].astype(np.uint8))))`;

/** The messages of ipywidgets without its own work, and OpenCV's quickest PNG: the least that ipykernel can take. */
const inPython = (path: string): string => `
import base64, cv2
from ipykernel.comm import Comm
cv2.setNumThreads(1)
scene = cv2.imread(${JSON.stringify(path)}, cv2.IMREAD_UNCHANGED)
slider = Comm(target_name="jupyter.widget", data={"state": {"value": 3}})
output = Comm(target_name="jupyter.widget", data={"state": {}})
def show(message):
    state = message["content"]["data"]["state"]
    slider.send({"method": "echo_update", "state": state})
    png = base64.b64encode(cv2.imencode(".png", cv2.GaussianBlur(scene, (0, 0), state["value"]))[1]).decode()
    output.send({"method": "update", "state": {"outputs": [{"output_type": "display_data", "data": {"image/png": png}}]}})
slider.on_msg(show)`;

const inGluepad = (path: string): string => `
const scene = readImage(${JSON.stringify(path)})
interact({ sigma: [1, 5, 0.5] }, ({ sigma }) => scene.gaussianBlur(sigma))`;

export default async function* interact(): AsyncGenerator<Row> {
  const python = pythonWith("jupyter_client", "ipykernel", "cv2");
  if (!python) {
    console.error("interact is skipped: no Python has jupyter_client, ipykernel and OpenCV");
    return;
  }
  const program = readFileSync(new URL("../slider-times.py", import.meta.url), "utf8");
  const folder = mkdtempSync(join(tmpdir(), "gluepad-"));
  const path = join(folder, "scene.png");
  const kernels = {
    gluepad: {
      spec: kernelspec([process.execPath, resolve("dist/cli.cjs")], [`--allow-read=${folder}`]),
      code: inGluepad(path),
    },
    ipykernel: {
      spec: { argv: ["python", "-m", "ipykernel_launcher", "-f", "{connection_file}"] },
      code: inPython(path),
    },
  };
  try {
    for (const [kind, channels] of Object.entries({ grey: 1, RGB: 3 })) {
      python(SCENE, [path, channels]);
      const times: Record<keyof typeof kernels, number> = python(program, kernels);
      const peer = { name: "ipykernel with OpenCV", value: times.ipykernel };
      yield {
        job: `From a slider to a 640×480 blur, ${kind}`,
        unit: "ms",
        ours: times.gluepad,
        peer,
        target: { atMost: 1 },
      };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
