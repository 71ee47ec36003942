import { formatValue } from "../../runtime/format.js";
import { type Calls, durationOf, isTest, memberOf, Status, type Thread } from "../calls.js";
import { endingOf, inputOf, memberName, outputText, writerText } from "../describe.js";
import { placeInLanes } from "../lanes.js";

/** Chrome Trace Event JSON. Slices on one track must nest, so calls that overlap get tracks of their own. */
export function* perfetto(calls: Calls): Generator<string> {
  const { lane, inTime } = placeInLanes(calls, calls.thread);
  const tracks = new Map<string, number>();
  let separator = "";
  const line = (event: object): string => {
    const text = `${separator}\n${JSON.stringify(event)}`;
    separator = ",";
    return text;
  };

  yield '{"displayTimeUnit":"ms","traceEvents":[';
  for (const call of inTime) {
    const { pid, thread } = calls.threads[calls.thread(call)] as Thread;
    const key = `${calls.thread(call)} ${lane[call]}`;
    const tid = tracks.get(key) ?? tracks.size + 1;
    if (!tracks.has(key)) {
      tracks.set(key, tid);
      const name = (thread === 0 ? "main" : `worker ${thread}`) + (lane[call] ? `, async ${lane[call]}` : "");
      yield line({ ph: "M", name: "thread_name", pid, tid, args: { name } });
    }
    const member = memberOf(calls, call);
    const shape =
      calls.status(call) === Status.instant ? { ph: "i", s: "t" } : { ph: "X", dur: durationOf(calls, call) };
    const args = detailsOf(calls, call);
    yield line({ ...shape, name: memberName(member), cat: member.kind, pid, tid, ts: calls.start(call), args });
  }
  yield "\n]}\n";
}

function detailsOf(calls: Calls, call: number): object {
  const { action, source, label } = memberOf(calls, call);
  const status = calls.status(call);
  const parent = calls.parent(call);
  return {
    [action === "set" ? "value" : "arguments"]: inputOf(calls, call)?.map(formatValue).join(", ") || undefined,
    result: (status !== Status.raised && outputText(calls, call)) || undefined,
    error: status === Status.raised ? outputText(calls, call) || endingOf(calls, call) : undefined,
    unfinished: status === Status.unfinished || undefined,
    [isTest(calls, call) ? "test" : "promise"]:
      isTest(calls, call) || calls.promised(call) ? endingOf(calls, call) : undefined,
    caller: parent < 0 ? undefined : memberName(memberOf(calls, parent)),
    by: writerText(calls, call) || undefined,
    instance: calls.instance(call) || undefined,
    source: source || undefined,
    label: label || undefined,
  };
}
