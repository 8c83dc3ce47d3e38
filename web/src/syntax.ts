// Colours for the three formats. Only calint judges the text, so a few patterns are enough.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

function contentLineToken(stream: StringStream): string | null {
  if (stream.sol() && stream.match(/^(BEGIN|END):.*/i)) return "heading";
  if (stream.sol() && stream.match(/^[\w-]+(?=[:;])/)) return "propertyName";
  if (!stream.sol() && stream.match(/^;(?:"[^"]*"|[^:"])*/)) return "meta";
  stream.skipToEnd();
  return null;
}

function markupToken(stream: StringStream): string | null {
  if (stream.match(/^<[^<>]*>?/) || stream.match(/^(?:\[\s*)"[\w-]+"/)) return "propertyName";
  if (stream.match(/^"(?:\\.|[^"\\])*"/)) return null;
  stream.next();
  stream.eatWhile(/[^<["]/);
  return null;
}

const language = StreamLanguage.define<{ isMarkup?: boolean }>({
  startState: () => ({}),
  token(stream, state) {
    state.isMarkup ??= /^\s*[<[]/.test(stream.string);
    return state.isMarkup ? markupToken(stream) : contentLineToken(stream);
  },
});

const colours = HighlightStyle.define([
  { tag: tags.heading, fontWeight: "700" },
  { tag: tags.propertyName, color: "var(--blue)" },
  { tag: tags.meta, color: "var(--violet)" },
]);

export const syntax = [language, syntaxHighlighting(colours)];
