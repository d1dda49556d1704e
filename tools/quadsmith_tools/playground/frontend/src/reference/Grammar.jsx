import { dialect } from "../session.js";

const PARTS =
  /(#.*)|(~r?"(?:[^"\\\n]|\\.)*"\w*|~r?'(?:[^'\\\n]|\\.)*'\w*)|("[^"\n]*")|(^ *\w+(?= *=))/gm;
const STYLES = ["tok-comment", "tok-number", "tok-string", "tok-keyword"];

export function Grammar() {
  // Each match leaves the text before it, and then one entry for each group.
  const pieces = dialect.value.grammar.split(PARTS).map((text, index) => {
    const style = STYLES[(index % (STYLES.length + 1)) - 1];
    return text && style ? <span class={style}>{text}</span> : text;
  });
  return <pre class="grammar">{pieces}</pre>;
}
