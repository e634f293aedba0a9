"use strict";
const rows = [...document.querySelectorAll(".steps tbody tr")];
const nodes = [...document.querySelectorAll(".tree g")];
const byId = (id) => document.getElementById(id);
let step = 0;

// Scrolls only the box around the element, so that the page stays where it is.
function reveal(element) {
  const box = element.closest(".scroll");
  const [inner, outer] = [element, box].map((it) => it.getBoundingClientRect());
  if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  }
  if (element.tagName !== "TR" && (inner.left < outer.left || inner.right > outer.right)) {
    box.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
}

function show(wanted) {
  step = Math.max(0, Math.min(wanted, rows.length - 1));
  document.querySelectorAll(".current").forEach((it) => it.classList.remove("current"));
  rows.forEach((row, index) => row.classList.toggle("later", index > step));
  for (const node of nodes) {
    node.classList.toggle("later", Number(node.dataset.from) > step);
    node.classList.toggle("pending", Number(node.dataset.step) > step);
  }
  const node = document.querySelector(`.tree g:not(.empty)[data-step="${step}"]`);
  for (const element of [rows[step], byId(rows[step].dataset.cell), node].filter(Boolean)) {
    element.classList.add("current");
    reveal(element);
  }
  byId("reason").textContent = rows[step].dataset.reason;
  byId("count").textContent = `Step ${step + 1} of ${rows.length}`;
  byId("position").value = step;
  byId("first").disabled = byId("back").disabled = step === 0;
  byId("next").disabled = byId("last").disabled = step === rows.length - 1;
}

if (rows.length > 0) {
  document.querySelector(".controls").hidden = false;
  byId("first").onclick = () => show(0);
  byId("back").onclick = () => show(step - 1);
  byId("next").onclick = () => show(step + 1);
  byId("last").onclick = () => show(rows.length);
  byId("position").oninput = (event) => show(Number(event.target.value));
  rows.forEach((row, index) => (row.onclick = () => show(index)));
  document.onkeydown = (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move && !event.altKey && !event.metaKey && event.target !== byId("position")) {
      event.preventDefault();
      show(step + move);
    }
  };
  show(0);
}
