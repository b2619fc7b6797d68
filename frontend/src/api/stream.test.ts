import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RETRY_MS, SILENCE_MS, Stream } from "./stream";

let sockets: FakeSocket[];
let stream: Stream;

class FakeSocket {
  onmessage?: (event: { data: string }) => void;
  onclose?: () => void;
  close = vi.fn();
  constructor() {
    sockets.push(this);
  }
  say(type: string) {
    this.onmessage?.({ data: JSON.stringify({ type }) });
  }
}

beforeEach(() => {
  sockets = [];
  vi.useFakeTimers();
  vi.stubGlobal("WebSocket", FakeSocket);
  stream = new Stream("ws://centre", { message() {}, dropped() {} });
  stream.open();
  sockets[0].say("snapshot");
});

afterEach(() => vi.useRealTimers());

test("heartbeats keep the stream live", () => {
  for (let beat = 0; beat < 10; beat++) {
    vi.advanceTimersByTime(2000);
    sockets[0].say("changes");
  }
  expect(stream.isLive).toBe(true);
  expect(sockets).toHaveLength(1);
});

test("a socket that dies without closing is given up within five seconds", () => {
  vi.advanceTimersByTime(4999);
  expect(stream.link.value).toBe("lost");
  expect(sockets[0].close).toHaveBeenCalled();
});

test("only a snapshot on a new socket ends an outage", () => {
  sockets[0].onclose?.();
  sockets[0].say("snapshot");
  vi.advanceTimersByTime(RETRY_MS);
  sockets[1].say("changes");
  expect(stream.isLive).toBe(false);
  sockets[1].say("snapshot");
  expect(stream.isLive).toBe(true);
});

test("after sleep the stream is not live, even before a timer has run", () => {
  vi.setSystemTime(Date.now() + SILENCE_MS);
  expect(stream.isLive).toBe(false);
});
