'use client';
import styled from 'styled-components';
import { LISTING } from '../../../data';

const Price = styled.span`
  text-decoration: ${({ $former }) => ($former ? 'line-through' : 'none')};
`;
const Dollars = styled.span`
  &::before {
    content: '$';
  }
`;
const Narrow = styled.p``;
const Contact = styled.div`
  @media (min-width: 48em) {
    ${Narrow} {
      display: none;
    }
  }
`;
const Listing = styled.div`
  font:
    14px Menlo,
    monospace;
  white-space: pre-wrap;
`;

export default function Page() {
  return (
    <main>
      <h1>Ferries</h1>
      <p>
        Day return <Price $former>30 €</Price> <Price>22 €</Price>
      </p>
      <Contact>
        <Narrow>Unseen on a desk</Narrow>
        <p>Call us on weekdays</p>
      </Contact>
      <p>
        Bicycles <Dollars>5</Dollars>
      </p>
      <Listing>{LISTING}</Listing>
    </main>
  );
}
