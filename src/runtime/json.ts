/** Taken at the start, so that a program which spies on JSON, or replaces it, does not see the tracer's use of it. */
export const { parse: parseJson, stringify } = JSON;
