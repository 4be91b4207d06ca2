// Answer boxes, and the record of solved parts that the browser keeps.
(() => {
  // Stored format 1: "demolib:1:<exercise>:<part>" holds a JSON list of what was typed.
  const keyOf = (form) => `demolib:1:${form.dataset.part}`;
  const forms = [...document.querySelectorAll(".dl-answer")];
  const fieldsOf = (form) => [...form.querySelectorAll("input, select")];
  let remembers = true;

  function mark(form) {
    const rules = JSON.parse(form.dataset.rules);
    const fields = fieldsOf(form);
    const blank = fields.filter((field) => !field.value.trim()).length;
    if (blank === fields.length) return { status: "not attempted", message: "Give an answer first." };
    if (blank) return { status: "unreadable", message: "Fill in every box of this part." };
    const read = fields.map((field) => demolibReadNumber(field.value, rules.unit));
    const unclear = read.find((number) => number.problem);
    if (unclear) return { status: "unreadable", message: unclear.problem };
    const hits = (target) => read.map(({ value }, i) => Math.abs(value - target.values[i]) <= target.room[i]);
    const known = rules.targets.find((target) => hits(target).every(Boolean));
    if (known) return known;
    const good = hits(rules.targets[0]);
    if (!good.some(Boolean)) return { status: "wrong", message: rules.wrong };
    const off = good.flatMap((hit, i) => (hit ? [] : [i + 1]));
    return { status: "wrong", message: `Partly right. Look again at box ${off.join(", ")}.` };
  }

  function respond(form) {
    const { status, message } = mark(form);
    form.dataset.status = status;
    const feedback = form.querySelector(".dl-feedback");
    feedback.textContent = message;
    // Only a slip's message, which is ours, can hold mathematics.
    if (status === "slip" && message.includes("$")) {
      feedback.textContent = message.replace(/\$(.+?)\$/g, "\\($1\\)");
      window.MathJax?.typesetPromise?.([feedback]);
    }
    if (status === "right") form.dataset.solved = "";
    return status;
  }

  function showProgress() {
    const line = document.querySelector(".dl-progress");
    if (!line || !forms.length) return;
    const solved = forms.filter((form) => "solved" in form.dataset).length;
    Object.assign(line.querySelector("progress"), { max: forms.length, value: solved });
    const kept = remembers ? "This browser remembers them." : "This browser is not saving them.";
    line.querySelector("span").textContent = `${solved} of ${forms.length} parts solved. ${kept}`;
    line.hidden = false;
  }

  function withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      remembers = false;
      return null;
    }
  }

  function restore(form) {
    const stored = withStorage((storage) => storage.getItem(keyOf(form)));
    if (!stored) return;
    try {
      const typed = JSON.parse(stored);
      fieldsOf(form).forEach((field, i) => (field.value = typed[i] ?? ""));
      respond(form);
    } catch {
      // A damaged entry costs this one part its tick, not the page its answer boxes.
    }
  }

  for (const form of forms) {
    restore(form);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (respond(form) === "right") {
        const typed = JSON.stringify(fieldsOf(form).map((field) => field.value));
        withStorage((storage) => storage.setItem(keyOf(form), typed));
      }
      showProgress();
    });
    form.addEventListener("input", () => {
      delete form.dataset.status;
      form.querySelector(".dl-feedback").textContent = "";
    });
  }
  showProgress();

  // A teacher's link to a solution should land on it open.
  const openLinked = () => document.querySelector(".dl-solution:target")?.setAttribute("open", "");
  addEventListener("hashchange", openLinked);
  addEventListener("load", openLinked);
})();
