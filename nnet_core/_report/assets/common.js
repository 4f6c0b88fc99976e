"use strict";

const byId = (id) => document.getElementById(id);

/** An element. Children that are strings become text, never markup. */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function makeSvg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const parseSvg = (source) => new DOMParser().parseFromString(source, "image/svg+xml").documentElement;

/** A Map from each key to its items, in the order in which they come. */
function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function onEnter(element, act) {
  element.addEventListener("keydown", ({ key }) => key === "Enter" && act());
}

const paragraph = (text, className = "") => make("p", { className }, text);
const whole = (number) => number.toLocaleString("en-US");
const count = (number, one, many = `${one}s`) => `${whole(number)} ${number === 1 ? one : many}`;

function some(names, most) {
  const more = names.length > most ? ` and ${whole(names.length - most)} more` : "";
  return names.slice(0, most).join(", ") + more;
}

function fromBase64(code) {
  const text = atob(code);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The scene that was packed into the element of this id. The page starts before all are read. */
async function unpack(id) {
  while (!byId(id)?.nextSibling) await new Promise((done) => setTimeout(done, 20));
  const bytes = fromBase64(byId(id).textContent);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/** Show a packed scene in `host` by `view(host, scene)`, unless a later call comes first. */
async function showScene(host, id, view) {
  host.dataset.wanted = id;
  host.ariaBusy = true;
  const scene = id && (await unpack(id));
  if (host.dataset.wanted !== String(id)) return;
  host.replaceChildren();
  if (scene) view(host, scene);
  host.ariaBusy = false;
}
