// Plays one sound at a time, and shows its words and pitch as they are said.

import { $, element, latest, local, request } from "./common.js";
import { drawPitch } from "./pitch.js";

const timingUrl = (url) => local(url).replace(/\.wav$/, ".json");

export function createPlayer(onProblem) {
  const audio = $("audio");
  const begin = latest();
  let words = [];
  let afterwards = null;
  let playing = false;

  function setPlaying(value) {
    playing = value;
    $("play").textContent = value ? "Pause" : "Play";
  }

  function highlight() {
    for (const word of words) {
      const now = !audio.ended && audio.currentTime > 0 && word.start_s <= audio.currentTime && audio.currentTime < word.end_s;
      word.span.classList.toggle("current", now);
      word.box.classList.toggle("current", now);
      const beyond = now && word.box.x.baseVal.value - $("pitch").clientWidth * 0.6;
      if (beyond > 0) $("pitch").scrollLeft = beyond;
    }
    if (!audio.paused) requestAnimationFrame(highlight);
  }

  function show(timing) {
    const boxes = drawPitch($("pitch"), timing);
    words = timing.phrases
      .flatMap((phrase) => phrase.words)
      .map((word, at) => ({ ...word, box: boxes[at], span: element("span", word.text, { className: word.accent ? "accented" : "" }) }));
    $("words").replaceChildren(...words.flatMap((word) => [word.span, " "]));
  }

  function play() {
    setPlaying(true);
    audio.play().catch((error) => {
      // A newer sound has taken this one's place.
      if (error.name === "AbortError") return;
      setPlaying(false);
      onProblem(new Error("The sound cannot be played just now."));
    });
  }

  function pause() {
    setPlaying(false);
    audio.pause();
  }

  audio.addEventListener("playing", highlight);
  audio.addEventListener("ended", () => (afterwards ? afterwards() : setPlaying(false)));
  $("play").addEventListener("click", () => (playing ? pause() : play()));

  return {
    pause,
    isPlaying: () => playing,
    prepare: (url) => request(timingUrl(url)).catch(() => {}),
    // `onEnd` follows the sound, and the player counts as playing until it loads another.
    async load(url, { start = false, onEnd = null } = {}) {
      const current = begin();
      afterwards = onEnd;
      words = [];
      audio.src = local(url);
      if (start) play();
      else pause();
      try {
        const timing = await request(timingUrl(url));
        if (current()) show(timing);
      } catch (error) {
        if (current()) onProblem(error);
      }
    },
  };
}
