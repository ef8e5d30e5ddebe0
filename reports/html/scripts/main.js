// Starts the page.

/** Wires the tabs of the plan and the 3D view, and the line that names the selection. */
function startViews() {
  for (const view of ["plan", "overview"]) {
    byId(`show-${view}`).onclick = () => update({ view });
    watch(["view"], () => {
      byId(view).hidden = state.view !== view;
      byId(`show-${view}`).setAttribute("aria-pressed", state.view === view);
    });
  }
  watch(["view"], () => (byId("plan-tools").hidden = byId("legend").hidden = state.view !== "plan"));
  watch(["selected"], () => {
    const [first] = state.selected;
    const { size } = state.selected;
    const what = size > 1 ? counted(size, "element") : first && described(first, state.row?.result);
    byId("pointed").textContent = what
      ? `Selected: ${what}`
      : "Select a member or a row to find it in the other views.";
  });
}

/** Wires the buttons that list a cause, and those that open an issue from the foot. */
function startLinks() {
  // A link to the sheet that was open last changes no hash.
  for (const link of document.querySelectorAll(".cause a"))
    link.onclick = () => void (link.hash === location.hash && openLinkedSheet());
  for (const button of document.querySelectorAll("[data-cause]")) {
    button.onclick = () => {
      listCause(button.dataset.cause);
      byId("explorer").scrollIntoView();
    };
  }
  for (const button of document.querySelectorAll("[data-issue]")) {
    button.onclick = () => {
      const issue = issues.find((each) => each.id === button.dataset.issue);
      if (issue.result) return openSheet(issue.result);
      listResultsOf(issue);
      byId("explorer").scrollIntoView();
    };
  }
}

byId("explorer").hidden = false;
startViews();
startPlan();
startOverview();
startTable();
startLinks();
for (const words of document.querySelectorAll(".cause .words"))
  words.replaceWith(html("span", { class: words.className }, typeset(words.textContent)));
startPrinting();
startSheet();
byId("unstarted").remove();
