import { useEffect, useRef } from "preact/hooks";
import { Prose } from "../controls/Prose.jsx";
import { locator } from "../positions.js";
import { reveal } from "../session.js";

/** What went wrong in a run. Each error leads to its place in the source. */
export function Errors({ run }) {
  const list = useRef();
  useEffect(() => {
    // An error comes after all the output, which may be long.
    const { offsetTop, parentElement, children } = list.current;
    if (children.length > 0) parentElement.scrollTop = offsetTop - parentElement.clientHeight / 3;
  }, [run]);

  const locate = locator(run.source);
  return (
    <ul class="errors" aria-label="Errors" ref={list}>
      {run.failure && <li>The run was ended: {run.failure}.</li>}
      {run.diagnostics.map((error) => (
        <li>
          <button class="link bad" onClick={() => reveal(locate(error))}>
            Line {error.line}: <Prose text={error.message} />
          </button>{" "}
          <span class="error-code">{error.code}</span>
          {error.notes.map((note) => (
            <p>
              <Prose text={note} />
            </p>
          ))}
          <CallStack stack={error.stack} />
        </li>
      ))}
    </ul>
  );
}

function CallStack({ stack }) {
  if (stack.length < 2) return null;
  return stack.map((call) => (
    <p class="call">
      in {call.function}, line {call.line}
      {call.omitted > 0 && ` (and ${call.omitted.toLocaleString("en")} more calls)`}
    </p>
  ));
}
