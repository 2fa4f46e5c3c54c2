// The bar under a K3D plot: a play button, a slider over the frames, and what is shown.
function addSlider(plot, { labels, note, title }) {
  document.title = title;
  const bar = document.body.appendChild(document.createElement("div"));
  bar.style.cssText =
    "position:fixed;left:0;right:0;bottom:0;display:flex;gap:1em;align-items:center;" +
    "padding:.6em 1em;font:14px sans-serif;background:#f4f4f4;z-index:20000000";
  const add = (tag, settings) => bar.appendChild(Object.assign(document.createElement(tag), settings));
  const hidden = labels.length < 2;
  const play = add("button", { textContent: "Play", hidden });
  const slider = add("input", { id: "frame", type: "range", max: labels.length - 1, hidden });
  slider.style.flex = "1";
  slider.setAttribute("aria-label", "Frame");
  const label = add("output", { id: "shown" });
  add("span", { id: "note", textContent: note || "Drag to turn, and scroll to zoom." });

  const show = async () => {
    const frame = slider.valueAsNumber;
    await plot.setTime(frame);
    label.textContent = labels[frame];
  };
  let playing = false;
  play.onclick = async () => {
    playing = !playing;
    play.textContent = playing ? "Pause" : "Play";
    while (playing) {
      slider.value = (slider.valueAsNumber + 1) % labels.length;
      await Promise.all([show(), new Promise((done) => setTimeout(done, 100))]);
    }
  };
  slider.oninput = show;
  slider.value = labels.length - 1;
  show();
}
