import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Camera } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";

const python = pythonWith("cv2");
const FIXTURE = join(import.meta.dirname, "../../fixtures/camera-v1.json");
const camera = new Camera({ fx: 530, fy: 540.5, cx: 335, cy: 232, distortion: [-0.27, 0.09, 0.002, -0.001, 0.05] });
const ROS = `camera_name: left
camera_matrix:
  rows: 3
  cols: 3
  data: [530, 0, 335, 0, 540.5, 232, 0, 0, 1]
distortion_model: plumb_bob
distortion_coefficients:
  rows: 1
  cols: 5
  data: [-0.27, 0.09, 0.002, -0.001, 0.05]
`;

function loaded(text) {
  const path = join(scratchFolder(), "camera.yaml");
  writeFileSync(path, text);
  return Camera.load(path).toJSON();
}

test("version 1 opens", () => {
  expect(Camera.load(FIXTURE).toJSON()).toEqual(camera.toJSON());
});

test.each(["json", "yml", "YAML"])("a camera comes back whole from .%s", (ending) => {
  const [path, exact] = [
    join(scratchFolder(), `a.${ending}`),
    new Camera({ fx: Math.PI, fy: 1e21, cx: -1 / 3, cy: 0, distortion: [1e-20] }),
  ];
  exact.save(path);
  expect(Camera.load(path).toJSON()).toEqual(exact.toJSON());
});

test("ROS's form opens, also with other line ends", () => {
  expect(loaded(ROS)).toEqual(camera.toJSON());
  expect(loaded(`\ufeff${ROS.replaceAll("\n", "\r\n")}`)).toEqual(camera.toJSON());
  expect(loaded(ROS.replaceAll("\n", "\r"))).toEqual(camera.toJSON());
});

test.each([
  [ROS.replace("plumb_bob", "equidistant"), "fisheye"],
  [ROS.replace("530, 0", "530, 2"), "its matrix is not"],
  [ROS.replace("distortion_coefficients", "other"), 'no matrix "distortion_coefficients"'],
  [ROS.slice(0, -9), "cut off"],
  ["\n", "it is empty"],
  ["<?xml version='1.0'?>", "XML"],
  [readFileSync(FIXTURE, "utf8").replace('"version": 1', '"version": 2'), "it has version 2"],
])("a file that is no such camera is refused: %#", (text, message) => {
  expect(() => loaded(text)).toThrow(message);
});

test.skipIf(!hasShared)("OpenCV's own result opens", () => {
  const { fx, distortion } = Camera.load(sharedPath("data/calibration/left_intrinsics.yml"));
  expect([fx, distortion.get(4)]).toEqual([535.915733961632, 0.23839153080878486]);
});

test.skipIf(!python)("OpenCV reads ours", () => {
  const path = join(scratchFolder(), "a.yml");
  camera.save(path);
  const program = `import json,sys,cv2
f=cv2.FileStorage(json.load(sys.stdin),0)
print(json.dumps([f.getNode("camera_matrix").mat().tolist(), f.getNode("distortion_coefficients").mat().ravel().tolist()]))`;
  expect(python(program, path)).toEqual([camera.matrix.toArray(), camera.distortion.toArray()]);
});
