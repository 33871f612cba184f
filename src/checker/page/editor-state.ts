import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { xmlLanguage } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { forEachDiagnostic, lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** The colours are in styles/editor.css, where they follow the colour scheme. */
const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.tagName, tags.angleBracket], class: 'tag' },
  { tag: tags.attributeName, class: 'attribute' },
  { tag: [tags.attributeValue, tags.special(tags.string)], class: 'value' },
  { tag: tags.character, class: 'entity' },
  { tag: [tags.comment, tags.processingInstruction, tags.documentMeta], class: 'aside' },
]);

const TINTS = {
  error: Decoration.line({ class: 'has-error' }),
  warning: Decoration.line({ class: 'has-warning' }),
};

/** Tints each line that has a mark. */
const TINTED_LINES = EditorView.decorations.of(({ state }) => {
  const lines = new Map<number, Decoration>();
  forEachDiagnostic(state, ({ severity }, from) => {
    const start = state.doc.lineAt(from).from;
    if (lines.get(start) !== TINTS.error)
      lines.set(start, severity === 'error' ? TINTS.error : TINTS.warning);
  });
  return Decoration.set(
    Array.from(lines, ([start, tint]) => tint.range(start)),
    true,
  );
});

/** Left to itself, Chromium freezes when typing replaces a line of thousands of highlighted tags. */
const TYPING_OVER_SELECTION = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { state } = view;
    if (inputType !== 'insertText' || !data || state.readOnly || state.selection.main.empty)
      return false;
    view.dispatch(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

/** Tab is left unbound, so that the keyboard can leave the editor. */
const COMMON: Extension = [
  lintGutter(),
  TINTED_LINES,
  TYPING_OVER_SELECTION,
  history(),
  highlightActiveLine(),
  highlightSpecialChars(),
  syntaxHighlighting(HIGHLIGHTS),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
  EditorView.lineWrapping,
];

export interface Presentation {
  readonly name: string;
  readonly isReadOnly: boolean;
  readonly firstLine?: number | undefined;
  /** Shown while there is no text. */
  readonly hint: string;
}

export function editorState(doc: string, how: Presentation): EditorState {
  const linesBefore = (how.firstLine ?? 1) - 1;
  return EditorState.create({
    doc,
    extensions: [
      COMMON,
      lineNumbers({ formatNumber: (line) => String(line + linesBefore) }),
      /\.(?:dtd|mod|ent|txt|rnc)$/i.test(how.name) ? [] : xmlLanguage,
      placeholder(how.hint),
      EditorState.readOnly.of(how.isReadOnly),
      EditorView.contentAttributes.of({ 'aria-label': how.name }),
    ],
  });
}
