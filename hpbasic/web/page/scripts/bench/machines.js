/** The menu of machines and the slider for precision, which together choose the arithmetic. */

/** @import {Machine} from "../protocol.js" */
/** @import {Desk} from "../work/desk.js" */

import { afterPause, part } from "../dom.js";

/** @type {Record<string, {title: string, unit: string, least: number, most: number}>} */
const FAMILIES = {
  decimal: { title: "Decimal, any precision", unit: "digits", least: 1, most: 40 },
  binary: { title: "Binary, any precision", unit: "bits", least: 5, most: 128 },
};

/**
 * @param {Desk} desk
 * @param {Machine[]} machines
 * @param {() => void} runAgain
 */
export function connectMachines(desk, machines, runAgain) {
  const menu = part("arithmetic", HTMLSelectElement);
  const slider = part("precision", HTMLInputElement);
  const runSoon = afterPause(250, runAgain);
  // A name from a link or from the keyboard, such as decimal:8:chop, may not be on the menu.
  const other = new Option();
  menu.append(...machines.map(({ name, title }) => new Option(title, name)));
  menu.append(...Object.entries(FAMILIES).map(([name, { title }]) => new Option(title, name)));
  let family = "decimal";

  /** @param {string} name */
  function show(name) {
    const machine = machines.find((each) => each.name === name);
    const [prefix, size, mode] = name.split(":");
    const isSized = !machine && Object.hasOwn(FAMILIES, prefix) && Number(size) > 0;
    other.remove();
    if (!machine && (mode || !isSized))
      menu.append(Object.assign(other, { value: name, text: name }));
    menu.value = isSized && !mode ? prefix : name;
    if (machine) family = machine.base === 10 ? "decimal" : "binary";
    else if (isSized) family = prefix;
    const { unit, least, most } = FAMILIES[family];
    const width = machine?.width ?? (isSized ? Number(size) : 0);
    Object.assign(slider, { min: least, max: Math.max(most, width), value: width });
    part("width").textContent = slider.ariaValueText = width ? `${width} ${unit}` : "";
  }

  /** @param {string} arithmetic */
  function choose(arithmetic) {
    desk.change({ arithmetic }, false);
    runSoon();
  }

  desk.watch(({ arithmetic }) => arithmetic !== undefined && show(arithmetic));
  menu.onchange = () => {
    const name = menu.value;
    if (!Object.hasOwn(FAMILIES, name)) return choose(name);
    choose(`${name}:${name === family ? slider.value : { decimal: 12, binary: 40 }[name]}`);
  };
  slider.oninput = () => choose(`${family}:${slider.value}`);
}
