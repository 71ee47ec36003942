import { attempt, hostGlobal } from "./host.js";
import { dataOf, hiddenDataOf, isObject } from "./values/reflect.js";

/** MobX takes an accessor for a computed value, and reads descriptors in a way that no disguise reaches. */
export const isMobxLoaded = (): boolean => hostGlobal("__mobxInstanceCount") !== undefined;

/** The value of a field that MobX has made observable, read so that no reaction comes to depend on it. */
export function observedField(object: object, key: string): { value: unknown } | undefined {
  return attempt(() => {
    const administration = hiddenDataOf(object, "mobx administration");
    // Its map of the fields has another name in a production build.
    const maps = isObject(administration) ? Object.values(administration).filter((item) => item instanceof Map) : [];
    const box = maps.map((map) => map.get(key)).find((item) => typeof dataOf(item, "raw") === "function");
    return box && { value: box.raw() };
  });
}
