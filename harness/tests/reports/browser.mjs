// Drives headless Chromium through its DevTools pipe, which needs no npm package.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const flags = [
  "--headless",
  "--remote-debugging-pipe",
  "--disable-gpu",
  "--disable-dev-shm-usage",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND",
  ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
];

export class Browser {
  requests = [];
  complaints = [];
  #profile = mkdtempSync(join(tmpdir(), "mwispec-chromium-"));
  #child;
  #waiting = new Map();
  #lastId = 0;
  #session;

  constructor() {
    this.#child = spawn(process.env.MWISPEC_CHROMIUM ?? "chromium", [...flags, `--user-data-dir=${this.#profile}`], {
      stdio: ["ignore", "ignore", "inherit", "pipe", "pipe"],
    });
    let unread = "";
    this.#child.stdio[4].setEncoding("utf8").on("data", (chunk) => {
      const messages = (unread + chunk).split("\0");
      unread = messages.pop();
      for (const message of messages) this.#receive(JSON.parse(message));
    });
  }

  #receive({ id, method, params, result, error }) {
    if (method === "Network.requestWillBeSent") this.requests.push(params.request.url);
    if (["Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"].includes(method)) {
      this.complaints.push(JSON.stringify(params));
    }
    const waiter = this.#waiting.get(id ?? method);
    this.#waiting.delete(id ?? method);
    if (error) waiter?.reject(new Error(error.message));
    else waiter?.resolve(result);
  }

  #next(idOrEvent) {
    return new Promise((resolve, reject) => this.#waiting.set(idOrEvent, { resolve, reject }));
  }

  send(method, params = {}) {
    const id = ++this.#lastId;
    this.#child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId: this.#session })}\0`);
    return this.#next(id);
  }

  async open(url) {
    const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });
    this.#session = (await this.send("Target.attachToTarget", { targetId, flatten: true })).sessionId;
    for (const domain of ["Page", "Runtime", "Log", "Network"]) await this.send(`${domain}.enable`);
    await this.resize(1200, 900);
    await this.send("Page.navigate", { url });
    await this.until(`location.protocol === "file:" && document.readyState === "complete"`);
  }

  resize(width, height) {
    return this.send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
  }

  async evaluate(expression) {
    const { result, exceptionDetails } = await this.send("Runtime.evaluate", { expression, returnByValue: true });
    if (exceptionDetails) throw new Error(`${expression}: ${result.description}`);
    return result.value;
  }

  async until(expression) {
    const deadline = Date.now() + 60_000;
    while (!(await this.evaluate(expression))) {
      if (Date.now() > deadline) throw new Error(`never true: ${expression}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  // The text of each matching element that a reader can see.
  visible(selector) {
    return this.evaluate(`[...document.querySelectorAll(${JSON.stringify(selector)})]
      .filter((element) => element.checkVisibility()).map((element) => element.textContent.trim())`);
  }

  async click(selector) {
    const { x, y } = await this.evaluate(`{
      const element = document.querySelector(${JSON.stringify(selector)});
      element.scrollIntoView({ block: "center" });
      const box = element.getBoundingClientRect();
      ({ x: box.x + box.width / 2, y: box.y + box.height / 2 }) }`);
    for (const type of ["mousePressed", "mouseReleased"]) {
      await this.send("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1 });
    }
  }

  async press(key) {
    const event = { Tab: { windowsVirtualKeyCode: 9 }, Enter: { windowsVirtualKeyCode: 13, text: "\r" } }[key];
    for (const type of ["keyDown", "keyUp"]) await this.send("Input.dispatchKeyEvent", { type, key, ...event });
  }

  async close() {
    this.#session = undefined;
    this.send("Browser.close");
    await once(this.#child, "exit");
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
