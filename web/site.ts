import { addressOfView, packAddress, unpackAddress } from './address.js';
import type { JsonObject } from './api/types.js';
import { copyButton } from './clipboard.js';
import { fill, h } from './dom.js';
import { FitPage } from './fit/fit-page.js';
import { losesFields } from './form/form.js';
import type { OpenApiDocument } from './form/schema.js';
import type { Page, PageHost } from './page.js';
import { notice } from './panel/panel.js';
import { RESULTS } from './results/catalogue.js';
import { ResultPage } from './results/result-page.js';

const FIT = { name: 'fit', title: 'Claims file' };
const TABS = [...RESULTS, FIT];

const NOTICES = {
  damaged: 'The address is damaged, perhaps cut short, so this is an example and not the inputs that were shared.',
  unknown: 'The address holds inputs that this service does not know. They were left out.',
  tooLong: 'These inputs are too long for an address, so a link will not hold them. Use “Copy as curl” to keep them.',
};

/** The tabs, and the address that says which is open with what inputs. */
export class Site implements PageHost {
  readonly tabs = TABS.map(({ name, title }) => h('a', { href: addressOfView(name) }, title));
  readonly notices = h('div', { class: 'site-notices', role: 'alert' });
  readonly content = h('div');
  readonly linkButton = copyButton('Copy link', async () => {
    this.page?.workbench.flush();
    await this.addressWritten;
    return location.href;
  });
  /** A page keeps its inputs while another is open. */
  private readonly pages = new Map<string, Page>();
  private view = '';
  private addressWritten: Promise<void> = Promise.resolve();
  /** Counts changes, since packing and unpacking take time and only the last may take effect. */
  private changes = 0;
  private readonly tooLong = notice('warning', NOTICES.tooLong);

  constructor(private readonly api: OpenApiDocument) {}

  private get page(): Page | undefined {
    return this.pages.get(this.view);
  }

  async followAddress(): Promise<void> {
    this.page?.workbench.stop();
    const change = ++this.changes;
    const { view, inputs, isDamaged } = await unpackAddress(location.hash);
    if (change !== this.changes) return;
    const known = TABS.find(({ name }) => name === view);
    if (isDamaged || (view !== null && !known)) this.showDamaged(known?.name ?? TABS[0].name);
    else this.show(known?.name ?? TABS[0].name, inputs);
  }

  remember(inputs: JsonObject): void {
    const change = ++this.changes;
    const { view } = this;
    const before = location.hash;
    this.addressWritten = packAddress(view, inputs).then((address) => {
      // The user may have followed a link whose event has yet to arrive.
      if (change !== this.changes || location.hash !== before) return;
      history.replaceState(null, '', address ?? addressOfView(view));
      if (address) this.tooLong.remove();
      else this.notices.append(this.tooLong);
    });
  }

  open(view: string, inputs?: JsonObject): void {
    history.pushState(null, '', addressOfView(view));
    this.show(view, inputs);
    scrollTo(0, 0);
    this.tabs.find((tab) => tab.ariaCurrent)?.focus();
  }

  takeFile(file: File): void {
    if (this.view !== FIT.name) this.open(FIT.name);
    this.page?.takeFile?.(file);
  }

  private showDamaged(view: string): void {
    this.page?.workbench.stop();
    this.pages.delete(view);
    this.show(view);
    fill(this.notices, notice('warning', NOTICES.damaged));
  }

  private show(view: string, inputs?: JsonObject): void {
    this.page?.workbench.stop();
    const result = RESULTS.find(({ name }) => name === view);
    const visited = this.pages.get(view);
    const page = visited ?? (result ? new ResultPage(this.api, result, this) : new FitPage(this.api, this));
    let isPartial = false;
    try {
      if (inputs || !visited) isPartial = losesFields(inputs, page.load(inputs));
    } catch (error) {
      // Inputs can be nested too deeply to build a form of.
      if (!inputs) throw error;
      this.showDamaged(view);
      return;
    }
    this.pages.set(view, page);
    this.view = view;
    TABS.forEach(({ name, title }, index) => {
      this.tabs[index].ariaCurrent = name === view ? 'page' : null;
      if (name === view) document.title = `${title} · Lundberg`;
    });
    fill(this.notices, isPartial && notice('warning', NOTICES.unknown));
    fill(this.content, page.workbench.element);
    void page.workbench.start();
  }
}
