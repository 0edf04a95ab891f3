// A drawing with its pins. Text arrives as data, and is never read as markup.
const SVG = "http://www.w3.org/2000/svg";

function shape(parent, name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  parent.appendChild(element);
  return element;
}

const percent = (share) => `${100 * share}%`;

function drawPin(layer, pin, opened) {
  const group = shape(layer, "g", { class: "pin" });
  shape(group, "title", {}).textContent = pin.title;
  const [x1, y1, x2, y2] = [pin.x0, pin.y0, pin.x1, pin.y1].map(percent);
  if (x1 !== x2 || y1 !== y2) {
    shape(group, "line", { x1, y1, x2, y2, stroke: pin.colour, "stroke-width": 8, opacity: 0.75 });
  }
  const [cx, cy] = [(pin.x0 + pin.x1) / 2, (pin.y0 + pin.y1) / 2].map(percent);
  const r = pin.of_reading ? 6 : 8;
  shape(group, "circle", { cx, cy, r, fill: pin.colour, stroke: "white", "stroke-width": 1.5 });
  shape(group, "text", { x: cx, y: cy, fill: pin.ink }).textContent = pin.sign;
  group.onclick = opened;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const paper = parentElement.querySelector(".paper");
  const picture = paper.querySelector("img");
  const layer = paper.querySelector("svg");
  if (picture.dataset.sha !== data.sha) {
    picture.dataset.sha = data.sha;
    picture.src = data.picture;
  }
  picture.alt = data.name;
  paper.style.width = percent(data.zoom);
  paper.classList.toggle("placing", data.placing);
  layer.replaceChildren();
  for (const [x1, y1, x2, y2] of data.guides.map((guide) => guide.map(percent))) {
    shape(layer, "line", { x1, y1, x2, y2, class: "guide" });
  }
  for (const pin of data.pins) {
    drawPin(layer, pin, () => data.placing || setTriggerValue("click", { pin: pin.at }));
  }
  paper.onclick = (event) => {
    if (!data.placing) return;
    const box = picture.getBoundingClientRect();
    const x = (event.clientX - box.left) / box.width;
    const y = (event.clientY - box.top) / box.height;
    setTriggerValue("click", { x, y });
  };
}
