import { expect, test } from 'vitest';
import { variantBodyOf } from '../derive/variants.js';
import { TextIndex } from './text-index.js';

/** Pages by path, each as its title and its HTML. It gives the path and section of each result. */
async function indexOf(locale, texts) {
  const pages = Object.entries(texts).map(([path, [title, html]]) => {
    const body = async (format) => variantBodyOf(JSON.stringify({ html }), format);
    return [path, { variants: { meta: { title, tags: [] }, body } }];
  });
  const index = new TextIndex(locale, (await new TextIndex(locale).update({}, new Map(pages))).save());
  return async (query) => (await index.find(query, () => true, 10)).map(({ path, section }) => `${path} ${section}`);
}

const HARBOUR = {
  '/1': [
    'Moorings',
    '<h2 id="a">Fees</h2><p>Of these moorings, a berth costs ten a night.</p><h2 id="b">Anchoring</h2><p>Boats anchor in the bay.</p>',
  ],
  '/2': ['Hooks', '<p>Call <code>useTideTable</code> or <code>parseHTMLChart</code> with client:load.</p>'],
  '/3': ['Questions', '<p>What is it? How can I do that? Where is the one that I had?</p>'],
  '/4': ['Bindings', '<p>For C++ there is a header. A client may load it.</p>'],
  '/5': ['Ports', '<p>For C# there is a pack\u00adage, which can pre-render.</p>'],
  '/6': ['Sources', '<p>It is written in C.</p>'],
};

test.each([
  ['Where can I anchor my boat?', '/1 3'],
  ['What is the cost of berths?', '/1 2'],
  ['moorings', '/1 0'],
  ['anch', '/1 3'],
  ['anchring', '/1 3'],
  ['tide table', '/2 1'],
  ['usetidetable', '/2 1'],
  ['html chart', '/2 1'],
  ['client:load', '/2 1'],
  ['C++', '/4 1'],
  ['c#', '/5 1'],
  ['C', '/6 1'],
  ['package', '/5 1'],
  ['prerender', '/5 1'],
  ['where', '/3 1'],
])('"%s" leads to %s', async (query, first) => {
  expect((await (await indexOf('en-GB', HARBOUR))(query))[0]).toBe(first);
});

test('stop words find no page beside a word that finds none, and C++ is not C#', async () => {
  const find = await indexOf('en', HARBOUR);
  expect(await find('What is a zeppelin?')).toEqual([]);
  expect(await find('C++')).toEqual(['/4 1']);
});

test('words that stand together count for more', async () => {
  const find = await indexOf('en', {
    '/1': ['One', '<p>red sails one two three four white buoy</p>'],
    '/2': ['One', '<p>white sails one two three four red buoy</p>'],
  });
  expect(await find('red buoy')).toEqual(['/2 1', '/1 1']);
});

test.each([
  ['de', 'Der Zwischenspeicher ist voll.', ['Speicher', 'Was steht in Zwischenspeichern?']],
  ['de', 'Jede Variable der Umgebung.', ['Umgebungsvariablen']],
  ['ko', '환경변수를 설정합니다.', ['변수', '환경 변수는 어떻게 설정하나요?']],
  ['ja', '急須を温めます。', ['急須はどうやって温めますか']],
  ['es', 'Las configuraciones guardadas.', ['¿Cómo guardo la configuración?']],
  ['ru', 'Настройка серверов.', ['Как настроить сервер?']],
  ['sw', 'Bandari kubwa.', ['bandari iko wapi']],
])('in %s, "%s" is found by %j', async (locale, text, queries) => {
  const find = await indexOf(locale, { '/1': ['1', `<p>${text}</p>`], '/2': ['2', '<p>xyz</p>'] });
  for (const query of queries) expect(await find(query), query).toEqual(['/1 1']);
});
