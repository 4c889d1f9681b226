import { describe, expect, test } from 'vitest';
import { build, buildMd, metaOf, refusalOf } from '../testing/page.js';

describe.each([
  ['markdown', buildMd],
  ['MDX', build],
])('in %s', (_, read) => {
  test.each([
    ['!!! warning "Low *tide*"\n\n    Wait.\n\n    - a\n\nAfter.', '> **Low _tide_**\n>\n> Wait.\n>\n> - a\n\nAfter.'],
    ['Before\n!!! tip\n\tReef early.', 'Before\n\n> **Tip**\n>\n> Reef early.'],
    ['!!! example inline end\n    ```js\n    a\n      b\n    ```', '> **Example**\n>\n> ```js\n> a\n>   b\n> ```'],
    [
      '- a\n\n  !!! note Mind\n      !!! danger\n          Rocks.',
      '- a\n\n  > **Mind**\n  >\n  > > **Caution**\n  > >\n  > > Rocks.',
    ],
    ['???+ faq "Why?"\n    So.', '**Why?**\n\nSo.'],
    ['=== "Oars"\n\n    Row.\n\n=== "Sail"\n\n    Hoist.', '**Oars**\n\nRow.\n\n**Sail**\n\nHoist.'],
    ['{% hint style="danger" %}\n- Rocks.\n{% endhint %}\nAfter.', '> **Caution**\n>\n> - Rocks.\n\nAfter.'],
    ['{% callout type="note" title="Mind" %}\nRocks.\n{% /callout %}', '> **Mind**\n>\n> Rocks.'],
    ['{{% alert title="Mind" color="warning" %}}\nRocks.\n{{% /alert %}}', '> **Mind**\n>\n> Rocks.'],
    ['{{< tip "Mind" >}}\nRocks.\n{{</ tip >}}', '> **Mind**\n>\n> Rocks.'],
    ['{{< note >}}Mind the *rocks*.{{< /note >}}', '> **Note**\n>\n> Mind the *rocks*.'],
    ['{% tabs %}\n{% tab title="Oars" %}\nRow.\n{% endtab %}\n{% endtabs %}', '**Oars**\n\nRow.'],
    ['{% hint %}\n:::tip\nReef.\n:::\n{% endhint %}', '> > **Tip**\n> >\n> > Reef.'],
    ['{{< youtube a1B >}}', '<https://www.youtube.com/watch?v=a1B>'],
    ['{{< figure src="/a.png" alt="A" caption="Dawn" >}}', '![A](https://example.com/a.png)\n\nDawn'],
    ['[[toc]]\n\nSee [[Tides|the tides]].', 'See [the tides](https://example.com/tides).'],
    ['| a |\n| - |\n| [[Tides\\|b]] |', '| a |\n| - |\n| [b](https://example.com/tides) |'],
  ])('%j', (text, expected) => {
    const { markdown, messages } = read(text, { pages: [metaOf({ path: '/tides', title: 'Tides' })] });
    expect([markdown, messages]).toEqual([expected, []]);
  });

  test.each([
    ['!!! what a day', '!!! what a day'],
    ['Title\n===\n\n???', '???'],
    ['[[1, 2]] [[ -f a ]] \\[\\[Tides]] `[[Tides]]`', '\\[\\[1, 2]] \\[\\[ -f a ]] \\[\\[Tides]] `[[Tides]]`'],
    ['[[a]](/b) [[c]]\n\n[c]: /d', '[\\[a\\]](https://example.com/b) \\[[c](https://example.com/d)]'],
  ])('%j is what it was', (text, expected) => {
    expect(read(text)).toMatchObject({ markdown: expected, messages: [] });
  });
});

test.each([
  ['{{< chart data="a" >}}\nText\n{{< /chart >}}', 'chart data'],
  ['{% hint %}\nText', 'hint'],
  ['Text\n{% endhint %}', 'endhint'],
  ['{{< note "One" "Two" >}}\nText\n{{< /note >}}', 'Two'],
  ['{% include footer.html %}', 'footer.html'],
  ['{{< youtube >}}', 'youtube'],
  ['See [[Nowhere]].', 'Nowhere'],
])('%j cannot be read, so it stays, with a warning', (text, kept) => {
  const { markdown, messages } = buildMd(text);
  expect(markdown).toContain(kept);
  expect(messages[0]).toMatch(/stays (in the text )?as written/);
});

test.each([
  '<Tabs>\n<Fragment slot="tab.a">Oars</Fragment>\n<Fragment slot="tab.b">Sail</Fragment>\n<Fragment slot="panel.a">\nRow.\n</Fragment>\n<Fragment slot="panel.b">Hoist.</Fragment>\n</Tabs>',
  '<Tabs>\n<span slot="tab-1">Oars</span>\n<span slot="tab-2">Sail</span>\n<div slot="panel-1">\nRow.\n</div>\n<div slot="panel-2">\nHoist.\n</div>\n</Tabs>',
  '<Tabs>\n<TabsList>\n<TabsTrigger value="b">Sail</TabsTrigger>\n<TabsTrigger value="a">Oars</TabsTrigger>\n</TabsList>\n<TabsContent value="a">Row.</TabsContent>\n<TabsContent value="b">Hoist.</TabsContent>\n</Tabs>',
  '<TabGroup>\n<TabList>\n<Tab>Oars</Tab>\n<Tab>Sail</Tab>\n</TabList>\n<TabPanels>\n<TabPanel>Row.</TabPanel>\n<TabPanel>Hoist.</TabPanel>\n</TabPanels>\n</TabGroup>',
])('each label heads its panel: %j', (text) => {
  const { markdown, html } = build(text);
  expect(markdown).toBe('**Oars**\n\nRow.\n\n**Sail**\n\nHoist.');
  expect(html.match(/class="tab-label"/g)).toHaveLength(2);
});

test('other slots, and a label with no panel, are blocks of their own', () => {
  const text = '<Box>\n<Fragment slot="tab.a">Oars</Fragment>\n<Fragment slot="end">Sail</Fragment>\n</Box>';
  expect(build(text).markdown).toBe('Oars\n\nSail');
});

describe('text in props', () => {
  test.each([
    ['<Riddle ask="What floats?" solution="cork" id="Main part" className="Big box" />', 'What floats?\n\ncork'],
    ['<Hero tagline="Sail with us" gap="mt-4 flex" size="Extra large" tone="dark" />', 'Sail with us'],
    ['<Stat label="Boats" value={120} />', '**Boats**\n\n120'],
    ['<Hero blurb={<b>Fast</b>} 標語="速い船" style={{ content: "Not this" }} />', '**Fast**\n\n速い船'],
    ['<Faq items={[{ q: "Why?", a: "so" }]} perks={["Free water", "x-1"]} />', 'Why?\n\nso\n\nFree water'],
    ['<Tile route="/tides">Tides</Tile>', '[Tides](https://example.com/tides)'],
    ['<Tile title="Tides" to="/a" intro="When to go" />', '**[Tides](https://example.com/a)**\n\nWhen to go'],
    ['<Endpoint method="GET" path="/v1/boats" />', '`GET /v1/boats`'],
    ['A <Term meaning="The left side">port</Term> tack.', 'A The left side port tack.'],
  ])('%s', (text, expected) => {
    expect(build(text)).toMatchObject({ markdown: expected, messages: [] });
  });

  test('that a built-in rule does not read is warned of', () => {
    expect(build('<Card title="Tides" cta="Read all about it" icon="far moon" />').messages).toEqual([
      '1: The text in the prop "cta" of <Card> is in no text format.',
    ]);
  });

  test.each([
    ['<Icon name="check" />', 'Yes'],
    ['<Icon icon="circle-xmark" /> not yet', 'No not yet'],
    ['<CheckCircleIcon />', 'Yes'],
    ['<Check />', 'Yes'],
    ['<FaTimes aria-label="Sold out" />', 'Sold out'],
    ['<Icon name="lock" />', 'lock'],
    ['<Icon name="anchor" /> Harbour', 'Harbour'],
  ])('%s in a cell is %s', (cell, expected) => {
    expect(build(`| a |\n| - |\n| ${cell} |`).markdown).toBe(`| a |\n| - |\n| ${expected} |`);
    expect(build(`<table><tr><th>a</th></tr><tr><td>${cell}</td></tr></table>`).markdown).toContain(`| ${expected} |`);
  });

  test("a tick speaks the page's language, gives way to a rule, and outside a table is decoration", () => {
    const text = '| a |\n| - |\n| <Icon name="check" /> |';
    expect(build(text, { meta: { locale: 'de' } }).markdown).toContain('| Ja |');
    expect(build(text, { rules: { Icon: () => 'ok' } }).markdown).toContain('| ok |');
    expect(build('<Icon name="check" /> Done').markdown).toBe('Done');
  });
});

test.each([
  ['<Tabs>\n\n```js\na\n\n</Tabs>', 3],
  ['<A>\n\n```js\na\n\n</A>\n\n```js\nb\n```', 3],
  ['Text\n\n```\na\n\n```\nif (a <= b) {\n```', 3],
])('an error that an open fence causes points at the fence: %j', (text, line) => {
  expect(refusalOf(text)).toMatchObject({ line, message: expect.stringMatching(/^This code fence is never closed/) });
});

test('a fence that is closed, in a list item too, takes no blame', () => {
  expect(refusalOf('- ```js\n  a\n  ```\n\n<Open>')).toMatchObject({ line: 5, message: expect.stringMatching(/^MDX/) });
});

test.each([
  ['alone', (fences) => fences],
  ['within <Tabs>', (fences) => `<Tabs>\n\n${fences}\n\n</Tabs>`],
])('code blocks with tab= are one group of tabs, %s', (_name, wrap) => {
  const { markdown, html } = build(wrap('```sh tab="A b" title="x"\none\n```\n\n```js tab=C\ntwo\n```'));
  expect(markdown).toBe('**A b**\n\n```sh title="x"\none\n```\n\n**C**\n\n```js\ntwo\n```');
  expect(html.match(/class="tabs?"/g)).toEqual(['class="tabs"', 'class="tab"', 'class="tab"']);
});
