import { Checker } from './checker.js';
import { button, byId, element, onClick } from './dom.js';
import { listenForFiles } from './intake.js';
import { SAMPLES } from './samples.js';

const checker = new Checker();
listenForFiles((files) => void checker.add(files));
onClick('clear', () => checker.start());

const menu = byId('sample-menu', HTMLElement);
for (const { title, summary, files } of SAMPLES) {
  const load = (): void => {
    menu.togglePopover(false);
    checker.start(new Map(Object.entries(files)));
  };
  for (const list of [menu, byId('welcome', HTMLElement)])
    list.append(button({}, load, element('strong', {}, title), element('small', {}, summary)));
}
