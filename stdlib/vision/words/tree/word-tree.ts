import { FormatError } from "../../../core/errors.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import type { DescriptorSet } from "./descriptor-set.ts";

export const ROOT = 0;
const NONE = -1;

/** A tree with a descriptor at each node but the root. Its leaves are the words. */
export class WordTree {
  /** The level of each node, from 0 at the root. */
  readonly levels: Int32Array;
  private readonly firstChildren: Int32Array;
  private readonly nextSiblings: Int32Array;
  private readonly wordsByNode: Int32Array;

  /** `wordNodes` gives the node of each word. Throws a `FormatError` unless all this makes a tree. */
  constructor(
    readonly parents: Int32Array,
    readonly centers: DescriptorSet,
    readonly wordNodes: Int32Array,
  ) {
    const perNode = (): Int32Array => allocate(Int32Array, parents.length).fill(NONE);
    this.levels = perNode();
    this.firstChildren = perNode();
    this.nextSiblings = perNode();
    this.wordsByNode = perNode();
    if (wordNodes.length === 0) throw new FormatError("it has no words");
    this.linkChildren();
    this.measureLevels();
    this.placeWords();
  }

  /** The word reached by taking the nearest child at each level. */
  wordOf(descriptors: DescriptorSet, index: number): number {
    const { firstChildren, nextSiblings, centers } = this;
    let node = ROOT;
    while (firstChildren[node] !== NONE) {
      checkInterrupt();
      let least = Infinity;
      for (let child = firstChildren[node]; child !== NONE; child = nextSiblings[child]) {
        const distance = descriptors.distance(index, centers, child);
        if (distance >= least) continue;
        least = distance;
        node = child;
      }
    }
    return this.wordsByNode[node];
  }

  wordsUnder(top: number): number[] {
    const words: number[] = [];
    this.descend(top, (node) => {
      if (this.wordsByNode[node] !== NONE) words.push(this.wordsByNode[node]);
    });
    return words.sort((a, b) => a - b);
  }

  childrenOf(node: number): number[] {
    const children: number[] = [];
    for (let child = this.firstChildren[node]; child !== NONE; child = this.nextSiblings[child]) children.push(child);
    return children;
  }

  isWord(node: number): boolean {
    return this.wordsByNode[node] !== NONE;
  }

  /** Every node, each followed by its whole subtree. Training numbers the words in this order. */
  depthFirst(): Int32Array {
    const order = allocate(Int32Array, this.parents.length);
    let count = 0;
    this.descend(ROOT, (node) => {
      order[count++] = node;
    });
    return order;
  }

  /** Whether the words come up by their numbers when the nodes are taken in this order. */
  keepsWordOrder(nodes: Int32Array): boolean {
    let next = 0;
    return nodes.every((node) => !this.isWord(node) || this.wordsByNode[node] === next++);
  }

  /** Visits each node before its children, and those in their order. */
  private descend(top: number, visit: (node: number) => void): void {
    const pending = [top];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      checkInterrupt();
      visit(node);
      if (this.firstChildren[node] !== NONE) for (const child of this.childrenOf(node).reverse()) pending.push(child);
    }
  }

  private linkChildren(): void {
    const { parents, firstChildren, nextSiblings } = this;
    for (let node = parents.length - 1; node > ROOT; node--) {
      const parent = parents[node];
      if (!this.isNode(parent)) throw new FormatError(`the parent of node ${node}, ${parent}, does not exist`);
      nextSiblings[node] = firstChildren[parent];
      firstChildren[parent] = node;
    }
  }

  private measureLevels(): void {
    const { levels, parents } = this;
    this.descend(ROOT, (node) => {
      levels[node] = node === ROOT ? 0 : levels[parents[node]] + 1;
    });
    if (levels.includes(NONE)) throw new FormatError(`node ${levels.indexOf(NONE)} does not descend from the root`);
  }

  private placeWords(): void {
    const { firstChildren, wordsByNode } = this;
    this.wordNodes.forEach((node, word) => {
      if (node === ROOT || !this.isNode(node) || firstChildren[node] !== NONE) {
        throw new FormatError(`word ${word} is at node ${node}, which is not a leaf of the tree`);
      }
      if (wordsByNode[node] !== NONE)
        throw new FormatError(`words ${wordsByNode[node]} and ${word} share node ${node}`);
      wordsByNode[node] = word;
    });
    const bare = firstChildren.findIndex((child, node) => child === NONE && wordsByNode[node] === NONE);
    if (bare !== NONE) throw new FormatError(`node ${bare} has neither children nor a word`);
  }

  private isNode(node: number): boolean {
    return node >= 0 && node < this.parents.length;
  }
}
