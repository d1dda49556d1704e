/** `tabs` gives the content of each tab by its title; `chosen` is a signal that holds a title. */
export function Tabs({ tabs, chosen }) {
  const titles = Object.keys(tabs);
  const onKeyDown = (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!move) return;
    const index = (titles.indexOf(chosen.value) + move + titles.length) % titles.length;
    chosen.value = titles[index];
    event.currentTarget.children[index].focus();
  };
  return (
    <>
      <div role="tablist" onKeyDown={onKeyDown}>
        {titles.map((title) => (
          <button
            role="tab"
            aria-selected={title === chosen.value}
            tabIndex={title === chosen.value ? 0 : -1}
            onClick={() => (chosen.value = title)}
          >
            {title}
          </button>
        ))}
      </div>
      <div role="tabpanel" class="scroll" key={chosen.value} aria-label={chosen.value} tabIndex={0}>
        {tabs[chosen.value]}
      </div>
    </>
  );
}
