// Uses the viewer as a person would, and leaves the verdict in the page's title.
(async () => {
  const settle = () => new Promise((done) => setTimeout(done, 300));
  const expect = (what, found, wanted) => {
    if (String(found) !== String(wanted)) throw new Error(`${what}: ${found}, not ${wanted}`);
  };
  const onScreen = (x, y) => [x * view.zoom + view.x, y * view.zoom + view.y].map(Math.round);
  const pixel = (layer, x, y) => layer.shown.getContext("2d").getImageData(...onScreen(x, y), 1, 1).data;
  const at = (x, y) => ({ clientX: onScreen(x, y)[0], clientY: onScreen(x, y)[1] + stage.getBoundingClientRect().top, bubbles: true });
  const point = (kind, place) => stage.dispatchEvent(new PointerEvent(`pointer${kind}`, place));

  await settle();
  expect("node", pixel(picture, 40, 30), [255, 0, 0, 255]);
  expect("edge", pixel(picture, 40, 120), [0, 0, 255, 255]);
  expect("no highlight", pixel(highlights, 40, 120)[3], 0);

  point("move", at(40, 30));
  await settle();
  expect("hovered edge", pixel(highlights, 40, 120), [0, 0, 255, 255]);
  point("down", at(40, 30));
  point("up", at(40, 30));
  expect("info", details.querySelector("h2").textContent + details.querySelector("pre").textContent, `Note${document.title}`);

  const before = view;
  const start = at(40, 120);
  point("down", start);
  point("move", { ...start, clientX: start.clientX + 50 });
  point("up", start);
  expect("pan", view.x - before.x, 50);
  stage.dispatchEvent(new WheelEvent("wheel", { deltaY: -200, ...at(40, 120) }));
  await settle();
  expect("zoom", [view.zoom > before.zoom, pixel(picture, 40, 120)], [true, 0, 0, 255, 255]);
  byId("fit").click();
  expect("fit", [view.x, view.zoom], [before.x, before.zoom]);

  search.value = "needle";
  search.dispatchEvent(new Event("input"));
  search.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  expect("search", [byId("found").textContent, details.querySelector("h1").textContent], ["1 of 1", "b"]);

  byId("fit").click();
  expect("class name", byId("classes").textContent.trim(), "<i>calls</i>");
  byId("classes").querySelector("input").click();
  await settle();
  expect("hidden class", pixel(picture, 40, 120), [255, 255, 255, 255]);
})().then(() => "passed", String).then((verdict) => (document.title = verdict));
