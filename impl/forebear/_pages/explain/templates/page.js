// The decoder's own test, on the two nodes chosen last.
const answer = document.getElementById("answer");
let chosen = [];

function encloses(outer, inner) {
  return outer !== inner && +outer.start <= +inner.start && +inner.stop <= +outer.stop;
}

function relation(u, v) {
  const interval = (node) => `[${node.start}, ${node.stop})`;
  if (encloses(v, u)) return relation(v, u);
  if (encloses(u, v)) return `${u.title} is an ancestor of ${v.title}: ${interval(u)} properly contains ${interval(v)}.`;
  return `Neither of ${u.title} and ${v.title} is an ancestor of the other: ${interval(u)} and ${interval(v)} are disjoint.`;
}

function choose(row) {
  chosen.forEach((old) => old.classList.remove("chosen"));
  chosen = chosen.length === 1 && chosen[0] !== row ? [chosen[0], row] : [row];
  chosen.forEach((each) => each.classList.add("chosen"));
  const [u, v] = chosen.map((each) => each.dataset);
  answer.textContent = v ? relation(u, v) : `${u.title}, and now a second node.`;
}

for (const row of document.querySelectorAll(".row")) {
  row.addEventListener("click", () => choose(row));
  row.addEventListener("keydown", (event) => event.key === "Enter" && choose(row));
}
