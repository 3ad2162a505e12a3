import { OttlError } from '../../../runtime/errors.ts';
import { MAX_XPATH_STEPS } from '../limits.ts';
import { isElement, isText, type XmlNode } from '../node.ts';

export type XPathValue = XmlNode[] | string | number | boolean;

/** The work that one query has done. */
export class Budget {
  #steps = 0;

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_XPATH_STEPS) {
      throw new OttlError(`the XPath takes more than the limit of ${MAX_XPATH_STEPS} steps on this XML`);
    }
  }

  spendOnText(text: string): string {
    this.spend(1 + (text.length >> 4));
    return text;
  }
}

export interface Focus {
  node: XmlNode;
  position: number;
  size: number;
  root: XmlNode;
  budget: Budget;
}

export type Expression = (focus: Focus) => XPathValue;

export function textOf(node: XmlNode, budget: Budget): string {
  if (node.children.length === 0) return budget.spendOnText(node.text);
  budget.spend(node.children.length);
  return node.children
    .map((child) => (isText(child) || isElement(child) ? textOf(child, budget) : ''))
    .join('');
}

export function toText(value: XPathValue, budget: Budget): string {
  if (!Array.isArray(value)) return budget.spendOnText(String(value));
  return value[0] ? textOf(value[0], budget) : '';
}

export function toNumeric(value: XPathValue, budget: Budget): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = toText(value, budget).trim();
  return /^[+-]?[\d.]+(?:[eE][+-]?\d+)?$/.test(text) ? Number(text) : Number.NaN;
}

export function toBoolean(value: XPathValue): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

export function toNodes(value: XPathValue): XmlNode[] {
  return Array.isArray(value) ? value : [];
}
