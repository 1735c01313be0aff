// Uses the page as a reader would, and leaves what it saw in an output element.
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  all("details").forEach((details) => (details.open = true));
  const isDrawn = (svg) => svg.getBoundingClientRect().width > 300 && svg.querySelectorAll("polyline, rect").length > 5;
  const seen = {
    text: document.body.innerText,
    figures: all("figure svg").filter(isDrawn).map((svg) => svg.querySelector("text").textContent.trim()),
    foreign: all("[src], [href]").length,
    overflows: document.documentElement.scrollWidth > window.innerWidth,
  };
  const heading = all("#runs th").find((th) => th.textContent === "nodes");
  if (heading) {
    const column = () => all("#runs tbody tr").map((row) => Number(row.cells[heading.cellIndex].textContent));
    for (const order of ["unsorted", "ascending", "descending"]) {
      seen[order] = column();
      heading.querySelector("button").click();
    }
  }
  document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(seen);
}
