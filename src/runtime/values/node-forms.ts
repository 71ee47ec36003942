// Short forms for Node's own objects, made from data properties alone.
import { stringify } from "../json.js";
import { dataOf, hiddenDataOf, ownText } from "./reflect.js";
import { type ShortForm, words } from "./short-form.js";

const SHOWN_BYTES = 32;

/** A router takes its mount point off `url`, and keeps the whole in `originalUrl`. */
const incoming: ShortForm = (message, type) =>
  ownText(message, "method")
    ? words(type, ownText(message, "method"), ownText(message, "originalUrl") || ownText(message, "url"))
    : words(type, dataOf(message, "statusCode"));

const http2Request: ShortForm = (request, type) => {
  const headers = hiddenDataOf(request, "headers");
  return words(type, ownText(headers, ":method"), ownText(headers, ":path"));
};

/** Until the headers are sent, the status is only a default. */
const response: ShortForm = (message, type) => words(type, dataOf(message, "_header") && dataOf(message, "statusCode"));

const clientRequest: ShortForm = (request, type) => {
  const path = ownText(request, "path") || hiddenDataOf(request, "kPath");
  const url = `${ownText(request, "protocol")}//${ownText(request, "host")}${typeof path === "string" ? path : ""}`;
  return words(type, ownText(request, "method"), url);
};

/** Node knows the peer only once the program has asked for it. */
const socket: ShortForm = (value, type) => {
  const peer = dataOf(value, "_peername");
  const port = words(dataOf(peer, "port"));
  return words(type, port ? `${ownText(peer, "address")}:${port}` : ownText(value, "_host"));
};

const stream: ShortForm = (value, type) => words(type, ownText(value, "path"));

const buffer: ShortForm = (value, type) => {
  const length: number = Reflect.get(Uint8Array.prototype, "length", value);
  const bytes = Array.from({ length: Math.min(length, SHOWN_BYTES) }, (_, index) => (value as Uint8Array)[index] ?? 0);
  const more = length > SHOWN_BYTES ? "…" : "";
  const text = String.fromCharCode(...bytes);
  const hex = (): string => bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
  return `${type}(${length}) ${/^[ -~\t\r\n]*$/.test(text) ? stringify(text + more) : `<${hex()}${more}>`}`;
};

const arrayBuffer: ShortForm = (value, type) => `${type}(${Reflect.get(ArrayBuffer.prototype, "byteLength", value)})`;

const timer: ShortForm = (value, type) => {
  const delay = dataOf(value, "_idleTimeout");
  return typeof delay === "number" ? words(type, delay < 0 ? "cleared" : `${delay}ms`) : undefined;
};

/** Tells Node's server from a class of the user's with the same name. */
const server: ShortForm = (value, type) =>
  Object.hasOwn(value, "_connections") && Object.hasOwn(value, "_handle")
    ? words(
        type,
        ownText(value, "_connectionKey")
          .replace(/^.*:/, "port ")
          .replace(/^port (0|-1)$/, "listening"),
      )
    : undefined;

/** These hold for subclasses too. The first that fits counts. */
const STREAM_FORMS: Record<string, ShortForm> = {
  IncomingMessage: incoming,
  Http2ServerRequest: http2Request,
  ServerResponse: response,
  Http2ServerResponse: response,
  ClientRequest: clientRequest,
  Socket: socket,
};

/** A subclass of one of these is the user's, and shows its own fields. */
const PLAIN_STREAMS =
  /^(Readable|Writable|Duplex|Transform|PassThrough|(Sync)?(Read|Write)Stream|Gzip|Gunzip|\w+Http2Stream)$/;

/** The short form for a class of Node's, given the classes that an object is of and the name of its own. */
export function nodeForm(classes: Map<string, object>, name: string): ShortForm | undefined {
  if (classes.has("Buffer") && classes.has("Uint8Array")) return buffer;
  if (classes.has("ArrayBuffer")) return arrayBuffer;
  if (name === "Timeout") return timer;
  if (!classes.has("EventEmitter")) return undefined;
  if (name === "Server") return server;
  if (!classes.has("Stream")) return undefined;
  const known = Object.keys(STREAM_FORMS).find((base) => classes.has(base));
  return known ? STREAM_FORMS[known] : PLAIN_STREAMS.test(name) ? stream : undefined;
}
