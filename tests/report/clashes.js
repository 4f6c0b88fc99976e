// The texts that overlap another or leave the page, by the browser's own measures.
const svg = document.querySelector(`${arguments[0]} .canvas svg`);
const boxes = [...svg.querySelectorAll("text")].map((text) => {
  const { x, y, width, height } = text.getBBox();
  const toPage = svg.getScreenCTM().inverse().multiply(text.getScreenCTM());
  const points = [0.02, 0.25, 0.5, 0.75, 0.98].flatMap((along) =>
    [0.25, 0.75].map((down) => new DOMPoint(x + along * width, y + down * height).matrixTransform(toPage)));
  const holds = (point) => {
    const own = point.matrixTransform(toPage.inverse());
    return own.x > x && own.x < x + width && own.y > y + 0.2 * height && own.y < y + 0.8 * height;
  };
  return { name: text.textContent, points, holds };
});
const page = svg.querySelector("rect").getBBox();
const isOff = ({ x, y }) => x < page.x || y < page.y || x > page.x + page.width || y > page.y + page.height;
return boxes.filter((a) => a.points.some((p) => isOff(p) || boxes.some((b) => a !== b && b.holds(p)))).map((a) => a.name);
