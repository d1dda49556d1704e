/** A card with a title, room for tools beside the title, and a body. */
export function Panel({ name, title, tools, children }) {
  return (
    <section class={`panel ${name}-panel`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
