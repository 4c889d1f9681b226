import { translationKey } from '../document/labels.js';
import type { GuideWords } from '../http/notice.js';

/** The texts of a 404 response and of the search hint in llms.txt. */
// prettier-ignore
const WORDS: Record<string, [string, string, string, string, string]> = {
  en: ['Not Found', 'There is no page at this URL.', 'Nearest pages', 'Index of all pages', 'To search this site, add your words to this URL:'],
  ar: ['غير موجود', 'لا توجد صفحة على هذا العنوان.', 'أقرب الصفحات', 'فهرس كل الصفحات', 'للبحث في هذا الموقع، أضف كلماتك إلى هذا العنوان:'],
  de: ['Nicht gefunden', 'Unter dieser URL gibt es keine Seite.', 'Ähnliche Seiten', 'Verzeichnis aller Seiten', 'Zum Durchsuchen dieser Website die Suchwörter an diese URL anhängen:'],
  es: ['No encontrado', 'No hay ninguna página en esta URL.', 'Páginas parecidas', 'Índice de todas las páginas', 'Para buscar en este sitio, añade tus palabras a esta URL:'],
  fr: ['Introuvable', 'Il n’y a aucune page à cette URL.', 'Pages proches', 'Index de toutes les pages', 'Pour chercher sur ce site, ajoutez vos mots à cette URL :'],
  he: ['לא נמצא', 'אין דף בכתובת הזאת.', 'דפים דומים', 'אינדקס כל הדפים', 'כדי לחפש באתר, הוסיפו את מילות החיפוש לכתובת הזאת:'],
  it: ['Non trovato', 'Non c’è nessuna pagina a questo URL.', 'Pagine simili', 'Indice di tutte le pagine', 'Per cercare in questo sito, aggiungi le parole a questo URL:'],
  ja: ['見つかりません', 'この URL にページはありません。', '近いページ', '全ページの索引', 'サイト内を検索するには、この URL の末尾に語句を加えてください：'],
  ko: ['찾을 수 없음', '이 URL에는 페이지가 없습니다.', '비슷한 페이지', '전체 페이지 색인', '사이트를 검색하려면 이 URL 뒤에 검색어를 붙이세요:'],
  nl: ['Niet gevonden', 'Op deze URL staat geen pagina.', 'Vergelijkbare pagina’s', 'Index van alle pagina’s', 'Voeg je zoekwoorden aan deze URL toe om de site te doorzoeken:'],
  pl: ['Nie znaleziono', 'Pod tym adresem URL nie ma strony.', 'Podobne strony', 'Indeks wszystkich stron', 'Aby przeszukać witrynę, dopisz słowa do tego adresu URL:'],
  pt: ['Não encontrado', 'Não há nenhuma página neste URL.', 'Páginas parecidas', 'Índice de todas as páginas', 'Para pesquisar neste site, acrescente as palavras a este URL:'],
  ru: ['Не найдено', 'По этому адресу нет страницы.', 'Похожие страницы', 'Указатель всех страниц', 'Для поиска по сайту добавьте слова к этому адресу:'],
  tr: ['Bulunamadı', 'Bu URL’de bir sayfa yok.', 'Benzer sayfalar', 'Tüm sayfaların dizini', 'Sitede aramak için sözcükleri bu URL’nin sonuna ekleyin:'],
  zh: ['未找到', '此 URL 没有对应的页面。', '相近的页面', '全部页面的索引', '要搜索本站，请在此 URL 末尾加上关键词：'],
  'zh-Hant': ['找不到', '此 URL 沒有對應的頁面。', '相近的頁面', '所有頁面的索引', '要搜尋本站，請在此 URL 末尾加上關鍵字：'],
};

/** The texts for `locale`, or the English ones if there is no translation. `language` says which. */
export function guideWords(locale: string): GuideWords {
  const key = translationKey(locale);
  const [title, detail, nearest, index, search] = WORDS[key] ?? WORDS.en!;
  return { title, detail, nearest, index, search, language: WORDS[key] ? locale : 'en' };
}
