import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';
import { expect, it } from 'vitest';
import { estimateTokens } from './tokens.js';

it.each([
  '# Brewing tea\n\nWarm the pot, add two spoons of leaves and pour the water over them. See [kettles](https://example.com/shop/kettles) for one that holds its temperature.\n',
  '# Tee aufgießen\n\nWärmen Sie die Kanne vor, geben Sie zwei Löffel Blätter hinein und gießen Sie das Wasser darüber. Nach drei Minuten ist der Tee fertig und kann serviert werden.\n',
  '# お茶のいれ方\n\n急須を温めてから、茶葉をスプーン二杯入れて、お湯を注ぎます。三分ほど待つと、おいしいお茶ができあがります。ゆっくりお楽しみください。\n',
  '# 如何泡茶\n\n先把茶壶加热，然后放入两勺茶叶，再倒入热水。等待三分钟以后，就可以把茶倒进杯子里慢慢品尝了。\n',
  '# Как заварить чай\n\nПрогрейте чайник, положите две ложки листьев и залейте их горячей водой. Через три минуты чай можно разливать по чашкам и подавать к столу.\n',
  '# تحضير الشاي\n\nسخن الإبريق ثم أضف ملعقتين من الأوراق واسكب الماء فوقها. بعد ثلاث دقائق يصبح الشاي جاهزا ويمكن تقديمه للضيوف.\n',
  '| Tea | Grams | Price |\n| - | - | - |\n| Sencha | 100 | 12.50 |\n| Assam | 250 | 9.90 |\n\n```js\nconst total = items.reduce((sum, { price }) => sum + price, 0);\n```\n',
])('is close to the count for %j', (text) => {
  expect(Math.abs(estimateTokens(text) / countTokens(text) - 1)).toBeLessThan(0.15);
});

it('is 0 for no text alone', () => expect(['', 'e'].map(estimateTokens)).toEqual([0, 1]));
