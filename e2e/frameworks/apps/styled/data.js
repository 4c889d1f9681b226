export const FERRIES = [
  { key: 'skye', route: 'Skye', adult: 14, child: 7, cars: true },
  { key: 'iona', route: 'Iona', adult: 9, child: 4, cars: false },
];

export const SLIDES = ['Puffins nest in May', 'Seals bask in July', 'Geese arrive in October'];

export const LISTING = 'book({\n  route: "Skye",\n});';
