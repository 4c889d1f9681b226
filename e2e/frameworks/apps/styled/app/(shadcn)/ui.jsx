'use client';
// shadcn/ui is not a package to import. These are components of its kind, on the packages that it is made of.
import { cva } from 'class-variance-authority';
import useEmblaCarousel from 'embla-carousel-react';
import { ChevronDown } from 'lucide-react';
import { Accordion, Tabs } from 'radix-ui';

const badge = cva('inline-flex items-center rounded-md px-2 text-xs [&>svg]:size-3', {
  variants: { tone: { solid: 'bg-black text-white', outline: 'border' } },
});

export function Badge({ tone = 'solid', children }) {
  return (
    <span data-slot="badge" className={badge({ tone })}>
      {children}
    </span>
  );
}

export function Question({ label, children }) {
  return (
    <Accordion.Root type="single" collapsible>
      <Accordion.Item value={label} className="border-b">
        <Accordion.Header className="flex">
          <Accordion.Trigger className="flex flex-1 justify-between [&[data-state=open]>svg]:rotate-180">
            {label}
            <ChevronDown />
          </Accordion.Trigger>
        </Accordion.Header>
        <Accordion.Content forceMount className="overflow-hidden data-[state=closed]:hidden">
          {children}
        </Accordion.Content>
      </Accordion.Item>
    </Accordion.Root>
  );
}

export function Panels({ items }) {
  const labels = Object.keys(items);
  return (
    <Tabs.Root defaultValue={labels[0]} className="flex flex-col gap-2">
      <Tabs.List className="inline-flex gap-2">
        {labels.map((label) => (
          <Tabs.Trigger key={label} value={label}>
            {label}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {labels.map((label) => (
        <Tabs.Content key={label} value={label} forceMount className="data-[state=inactive]:hidden">
          {items[label]}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

export function Carousel({ slides }) {
  const [ref] = useEmblaCarousel({ loop: true });
  return (
    <div role="region" aria-roledescription="carousel" ref={ref} className="overflow-hidden">
      <div className="flex">
        {slides.map((slide) => (
          <div key={slide} role="group" aria-roledescription="slide" className="shrink-0 basis-full">
            {slide}
          </div>
        ))}
      </div>
    </div>
  );
}
