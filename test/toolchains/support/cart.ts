/** A class and a function for the sample projects. `new Cart().add({ cost: 4 }, 2)` gives 8. */
export const CART_TS = `export const price = (item: { cost: number }, count: number) => item.cost * count;

export class Cart {
  total = 0;

  add(item: { cost: number }, count: number): number {
    this.total += price(item, count);
    return this.total;
  }
}
`;

export const CART_JS = CART_TS.replace(/: (\{ cost: number \}|number)/g, "");

/** What that call shows in the tree. */
export const CART_TRACE = {
  classes: ["→ Cart.add({ cost: 4 }, 2)", "← Cart.add = 8"],
  functions: ["→ price({ cost: 4 }, 2)", "← price = 8"],
};
