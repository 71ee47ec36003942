/** A base class that makes its subclass put `#private` fields on an existing object, where no other code can see them. */
export class Adopter {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: the returned object becomes the subclass's `this`
    return object;
  }
}
