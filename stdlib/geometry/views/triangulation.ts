// Lindstrom's optimal triangulation: each pair moves by the fewest pixels that make its rays meet.
import { EstimationError } from "../../core/errors.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type Matrix3, transpose3 } from "../fitting/matrix3.ts";
import { essentialOf, type Pairs } from "./epipolar.ts";
import { apply3, cross, dot, type Pose, rayAt, type Triple, unit } from "./pose.ts";

const CORRECTIONS = 5;
/** Rays at a smaller angle are parallel but for rounding. */
const LEAST_SINE = 1e-10;

/** Packed points in the first view's frame; NaN where the rays do not meet in front of both cameras. */
export function triangulatePairs(pairs: Pairs, pose: Pose): Float64Array {
  if (pose.translation.every((part) => part === 0)) {
    throw new EstimationError("Cannot triangulate: the pose has no translation, so the views have no baseline");
  }
  const essential = essentialOf({ rotation: pose.rotation, translation: unit(pose.translation) });
  const count = pairs.from.length / 2;
  const points = allocate(Float64Array, 3 * count);
  for (let i = 0; i < count; i++) {
    checkInterrupt();
    const [first, second] = meetingRays(pairs, essential, i);
    const depth = depthInFront(pose, first, second);
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = depth * first[axis];
  }
  return points;
}

/** How far along the first ray the second passes it, or NaN unless that is in front of both cameras. */
export function depthInFront({ rotation, translation }: Pose, first: Triple, second: Triple): number {
  const turnedFirst = apply3(rotation, first);
  const normal = cross(turnedFirst, second);
  const squaredSine = dot(normal, normal);
  const firstDepth = dot(cross(second, translation), normal) / squaredSine;
  const secondDepth = dot(cross(turnedFirst, translation), normal) / squaredSine;
  return squaredSine > LEAST_SINE ** 2 && firstDepth > 0 && secondDepth > 0 ? firstDepth : NaN;
}

/** Projects the measured pair onto the constraint, which is linearised at the last projection. */
function meetingRays({ from, to, fx, fy }: Pairs, essential: Matrix3, index: number): Triple[] {
  const inPixels = (line: Triple): Triple => [line[0] / fx ** 2, line[1] / fy ** 2, 0];
  const transposed = transpose3(essential);
  const [seenFirst, seenSecond] = [rayAt(from, index), rayAt(to, index)];
  let [first, second] = [seenFirst, seenSecond];
  for (let step = 0; step < CORRECTIONS; step++) {
    const [firstLine, secondLine] = [apply3(transposed, second), apply3(essential, first)];
    const [firstWay, secondWay] = [inPixels(firstLine), inPixels(secondLine)];
    const miss = dot(firstLine, seenFirst) + dot(secondLine, seenSecond) - dot(secondLine, second);
    const length = miss / (dot(firstLine, firstWay) + dot(secondLine, secondWay));
    first = seenFirst.map((part, axis) => part - length * firstWay[axis]);
    second = seenSecond.map((part, axis) => part - length * secondWay[axis]);
  }
  return [first, second];
}
