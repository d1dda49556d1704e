import { useRef } from "preact/hooks";
import { Icon } from "./Icon.jsx";

export function OpenButton({ onFile, children }) {
  const chooser = useRef();
  const onChange = ({ target }) => {
    if (target.files[0]) onFile(target.files[0]);
    // Without this, choosing the same file again would go unnoticed.
    target.value = "";
  };
  return (
    <>
      <input type="file" hidden ref={chooser} onChange={onChange} />
      <button class="quiet" onClick={() => chooser.current.click()}>
        <Icon name="upload" /> {children}
      </button>
    </>
  );
}

export function SaveButton({ name, getText, children }) {
  const save = () => {
    const href = URL.createObjectURL(new Blob([getText()], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    URL.revokeObjectURL(href);
  };
  return (
    <button class="quiet" onClick={save}>
      <Icon name="download" /> {children}
    </button>
  );
}
