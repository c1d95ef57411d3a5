import { listScanLanguages, removeScanLanguage } from '../add-ons/scan-language-list.ts';
import { addScanLanguage } from '../jobs/kinds/add-scan-language.ts';
import { languageName } from './chosen-voices.ts';
import { runJob } from './run-job.ts';
import { print, printJson, tell } from './terminal.ts';

export async function list({ json }: { json?: boolean }): Promise<void> {
  const languages = await listScanLanguages();
  if (json) return printJson(languages);
  const lines = languages.map(({ id, language, size, licence, installed }) => {
    const facts = [
      id,
      size && `${(size / 1e6).toFixed(1)} MB`,
      licence && `licence ${licence}`,
      installed && 'installed',
    ];
    return `${languageName(language)}: ${facts.filter(Boolean).join(', ')}`;
  });
  for (const line of lines.sort(new Intl.Collator('en').compare)) print(line);
}

export async function add(given: string): Promise<void> {
  const whenCancelled = 'Cancelled. The language was not added.';
  const { language } = await runJob({ label: 'Adding the language', whenCancelled }, (job) =>
    addScanLanguage(/[./\\]/.test(given) ? { path: given } : { id: given }, job),
  );
  tell(`Scans in ${languageName(language)} are now recognised.`);
}

export async function remove(id: string): Promise<void> {
  await removeScanLanguage(id);
  tell(`Removed ${id}.`);
}
