import { Check, X } from 'lucide-react';
import { FERRIES, LISTING, SLIDES } from '../../../data';
import { Badge, Carousel, Panels, Question } from '../ui';

export default function Page() {
  return (
    <main className="mx-auto max-w-3xl space-y-4">
      <h1 className="text-3xl">Ferries</h1>
      <p>
        Day return <span className="line-through">30 €</span> 22 €
      </p>
      <p className="hidden">Unseen offer</p>
      <p className="md:hidden">Unseen on a desk</p>
      <p className="hidden min-[900px]:block 2xl:hidden">Call us on weekdays</p>
      <p className="hidden dark:block">Unseen by day</p>
      <p className="blur-sm select-none">Unseen behind a blur</p>
      <p>
        Bicycles <span className="before:content-['$']">5</span>
        <span className="sr-only">Spoken hint</span>
      </p>
      <div className="font-mono whitespace-pre">{LISTING}</div>
      <div className="flex gap-2">
        <Badge>Dogs welcome</Badge>
        <Badge tone="outline">Step free</Badge>
      </div>
      <Question label="How much luggage?">Two bags each</Question>
      <Panels items={{ Summer: 'Hourly sailings', Winter: 'Twice daily' }} />
      <Carousel slides={SLIDES} />
      <div className="flex overflow-hidden">
        {[1, 2, 3].map((copy) => (
          <p key={copy} className="animate-drift shrink-0 px-8">
            Sailing since 1921
          </p>
        ))}
      </div>
      <ul>
        <li className="flex gap-2">
          <Check />
          Deck seats
        </li>
        <li className="flex gap-2">
          <Check />
          Hot drinks
        </li>
        <li className="flex gap-2">
          <X />
          Cabins
        </li>
      </ul>
      <div>
        <div className="grid grid-cols-3 font-bold">
          <span>Route</span>
          <span>Adult</span>
          <span>Cars</span>
        </div>
        {FERRIES.map(({ key, route, adult, cars }) => (
          <div key={key} className="grid grid-cols-3">
            <span>{route}</span>
            <span>{adult}</span>
            {cars ? <Check /> : <X />}
          </div>
        ))}
      </div>
    </main>
  );
}
