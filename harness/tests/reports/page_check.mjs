// node page_check.mjs REPORT.html mixed|hostile: uses the page of that sample run as a reader would.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Browser } from "./browser.mjs";

const [file, sample] = process.argv.slice(2);
const url = pathToFileURL(file).href;
const browser = new Browser();
const listedCases = () => browser.visible(".case > summary .name");

async function filters() {
  assert.deepEqual(await browser.visible("h1"), ["2 of 8 cases failed"]);
  assert.equal((await listedCases()).length, 9);
  await browser.click("[data-filter=warning]");
  assert.deepEqual(await listedCases(), ["MWI_N01_009/fax-message"]);
  await browser.click("[data-filter=fail]");
  assert.deepEqual(await listedCases(), ["MWI_N01_004", "MWI_N01_010"]);
  await browser.click(".filters input");
  await browser.send("Input.insertText", { text: "event.package" });
  assert.deepEqual(await listedCases(), ["MWI_N01_004"]);
}

async function opensTheFailingArrowByKeyboard() {
  await browser.press("Tab");
  await browser.press("Enter");
  assert.deepEqual(await browser.visible("mark"), []);
  for (let presses = 0; !(await browser.evaluate("document.activeElement.matches('.marked > summary')")); ++presses) {
    assert.ok(presses < 20, "Tab never reaches the failing arrow");
    await browser.press("Tab");
  }
  await browser.press("Enter");
  assert.deepEqual(await browser.visible("mark"), ["Event: presence"]);
  assert.match((await browser.visible(".opened .finding"))[0], /Event: message-summary.*Event: presence.*RFC 3842 3\.1/);
}

async function printsEveryFailureWhateverTheFilter() {
  await browser.send("Emulation.setEmulatedMedia", { media: "print" });
  await browser.evaluate("dispatchEvent(new Event('beforeprint'))");
  assert.deepEqual(await listedCases(), ["MWI_N01_004", "MWI_N01_005", "MWI_N01_006", "MWI_N01_010"]);
  assert.equal((await browser.visible("[id='lab.verdicts'] tbody tr")).length, 9);
  assert.match((await browser.visible(".file > pre"))[0], /<pics/);
  assert.deepEqual(await browser.visible(".filters"), []);
  await browser.evaluate("dispatchEvent(new Event('afterprint'))");
  await browser.send("Emulation.setEmulatedMedia", { media: "screen" });
  assert.deepEqual(await browser.visible(".file > pre"), []);
}

async function followsALinkToACaseThatIsFilteredOut() {
  await browser.click(".card a[href='#MWI_N01_010']");
  await browser.until("document.getElementById('MWI_N01_010').open");
  assert.deepEqual(await browser.visible(".is-absent .shape"), ["nothing within 30 s"]);
}

async function buildsAPassedCasesDiagramWhenItIsOpened() {
  assert.equal(await browser.evaluate("document.querySelectorAll('#MWI_N01_001 .event').length"), 0);
  await browser.click("#MWI_N01_001 > summary");
  await browser.until("document.querySelector('#MWI_N01_001 .diagram') !== null");
  await browser.click("#MWI_N01_001 .is-sent > summary");
  assert.match((await browser.visible("#MWI_N01_001 pre"))[0], /^SUBSCRIBE sip:alice.*From: <sip:alice/s);
}

async function showsHostileBytesAsText() {
  await browser.evaluate("for (const entry of document.querySelectorAll('.case')) entry.open = true");
  await browser.until("document.querySelector('noscript') === null");
  await browser.evaluate("for (const details of document.querySelectorAll('details')) details.open = true");
  assert.equal((await listedCases()).length, 9);
  assert.equal(await browser.evaluate("document.querySelectorAll('injected, img, script').length"), 1);
  assert.ok((await browser.visible(".raw pre"))[0].includes("<script>console.error('injected')</script>"));
}

async function fitsAPhone() {
  await browser.resize(360, 700);
  assert.ok(await browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), "the page scrolls sideways");
}

const checks = {
  mixed: [
    filters,
    opensTheFailingArrowByKeyboard,
    printsEveryFailureWhateverTheFilter,
    followsALinkToACaseThatIsFilteredOut,
    buildsAPassedCasesDiagramWhenItIsOpened,
    fitsAPhone,
  ],
  hostile: [showsHostileBytesAsText],
};

try {
  await browser.open(url);
  for (const check of checks[sample]) await check();
  assert.deepEqual(browser.complaints, []);
  assert.deepEqual(browser.requests.filter((request) => !request.startsWith("data:")), [url]);
} finally {
  await browser.close();
}
