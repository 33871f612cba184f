// The ways in which files come in: pickers, drops and pastes.
import { EDITABLE_BYTES, toBlob } from '../files.js';
import { byId, onClick } from './dom.js';
import type { Arrivals } from './workspace.js';

/** Such as `.git`, which may hold more files than the rest of a folder. */
const HIDDEN = /(?:^|\/)\./;

function byPath(files: Iterable<File>): Map<string, File> {
  return new Map(
    [...files]
      .filter((file) => !HIDDEN.test(file.webkitRelativePath.replace(/^[^/]*/, '')))
      .map((file) => [file.webkitRelativePath || file.name, file]),
  );
}

async function collect(entry: FileSystemEntry, into: Map<string, File>): Promise<void> {
  if (entry.isFile) {
    const file = new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    into.set(entry.fullPath.slice(1), await file);
    return;
  }
  // A reader gives a folder's entries in batches, and then an empty one.
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) =>
      reader.readEntries(done, fail),
    );
    if (batch.length === 0) return;
    const shown = batch.filter(({ name }) => !HIDDEN.test(name));
    await Promise.all(shown.map((child) => collect(child, into)));
  }
}

async function dropped({ items, files }: DataTransfer): Promise<Arrivals> {
  // The items are gone once the event's handler has returned.
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return byPath(files);
  const found = new Map<string, File>();
  await Promise.all(entries.map((entry) => collect(entry, found)));
  return found;
}

/** Opens the picker of a hidden file input. */
export function pick(id: string, onPicked: (files: Map<string, File>) => void): void {
  const input = byId(id, HTMLInputElement);
  input.onchange = () => {
    const files = byPath(input.files ?? []);
    // Otherwise picking the same file again would be no change.
    input.value = '';
    onPicked(files);
  };
  input.click();
}

export function listenForFiles(onFiles: (files: Arrivals | Promise<Arrivals>) => void): void {
  onClick('open-files', () => pick('file-picker', onFiles));
  onClick('open-folder', () => pick('folder-picker', onFiles));

  // These listeners capture, since the editor would insert a file's text at its cursor.
  const take = (event: Event, files: Arrivals | Promise<Arrivals>): void => {
    event.preventDefault();
    event.stopPropagation();
    onFiles(files);
  };
  const cover = byId('drop-cover', HTMLElement);
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    cover.hidden = event.type === 'drop' || (event.type === 'dragleave' && !event.relatedTarget);
    if (event.type === 'drop') take(event, dropped(event.dataTransfer));
    else event.preventDefault();
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const)
    addEventListener(type, onDrag, true);

  const onPaste = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (text.length > EDITABLE_BYTES) take(event, new Map([['pasted.xml', toBlob(text)]]));
  };
  document.addEventListener('paste', onPaste, true);
}
