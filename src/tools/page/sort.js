// A click on a heading sorts by its column, and another click reverses that. Numbers come before text.
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = (a, b) => {
      const [x, y] = [a.dataset.key, b.dataset.key];
      if (x && y) return sign * Math.sign(Number(x) - Number(y));
      if (x || y) return x ? -1 : 1;
      return sign * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    };
    const body = heading.closest("table").tBodies[0];
    const rows = [...body.rows].sort((a, b) => compare(a.cells[heading.cellIndex], b.cells[heading.cellIndex]));
    for (const row of rows) body.append(row);
  });
}
