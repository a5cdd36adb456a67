// What a message advises in full must read the file rightly when it is pasted, and a doubt must end in no such advice.
import { expect, it } from 'vitest';
import { evaluate } from '../../../index.js';
import { refusal } from '../../support/reading.js';
import { solvingReaders } from '../../support/shapes.js';

const { instance, optimum, read, save } = solvingReaders();

/** The flags --columns and --where, as far as the message gives them in full. */
function advised(message) {
  const valuesOf = (flag) =>
    Array.from(
      message.matchAll(new RegExp(`--${flag} (?:"([^"]*)"|'([^']*)'|([a-z]\\S*=\\S*))`, 'g')),
      (match) => match.slice(1).find(Boolean),
    );
  const columns = valuesOf('columns');
  expect(columns.length).toBeLessThan(2);
  return { columns: columns[0], where: valuesOf('where') };
}

const LATTES = (header, rows = ['1,latte,3,12', '2,latte,1,4', '3,latte,3,12']) =>
  [header, ...rows].join('\n');

it.each([
  [LATTES('order_id,item,quantity,line_total'), { latte: 4 }, 3, 28],
  [LATTES('order_id,item,qty,price'), { latte: 4 }, 3, 28],
  [LATTES('Transaction ID,Item,Count,Gross Sales'), { latte: 4 }, 3, 28],
  [LATTES('receipt,item,count,price'), { latte: 4 }, 3, 28],
  [LATTES('invoice,sku,qty,unit price', ['1,latte,3,4', '2,latte,1,4', '3,latte,3,4']), { latte: 4 }, 3, 28],
  ['item,qty,value\nlatte,3,12\nlatte,1,4', { latte: 4 }, 2, 16],
  ['order,item,price\n1,latte,4\n1,latte,4\n2,latte,4\n1,tea,1\n', { latte: 4, tea: 1 }, 2, 13],
  [
    'order_id,sales_rep_id,product,unit_price\n1,40,a,3\n1,40,b,4\n2,70,a,3\n3,70,b,4\n',
    { a: 3, b: 4 },
    3,
    14,
  ],
  ['Item Name,Price,Transaction ID,Order ID\na,3,71,5\nb,6,72,5\na,3,73,6\n', { a: 3, b: 6 }, 2, 12],
  ['Transaction ID,Order ID,Item,Price\n71,5,a,3\n72,5,b,6\n73,6,a,3\n', { a: 3, b: 6 }, 2, 12],
  ['order,product,qty,price,total\n1,a,2,3,6\n1,b,1,4,4\n', { a: 3, b: 4 }, 1, 10],
  [
    'date,receipt,item,price\n1/3/26,1,a,3\n1/3/26,2,b,4\n2/3/26,1,a,3\n2/3/26,2,b,4\n2/3/26,2,a,3\n',
    { a: 3, b: 4 },
    4,
    17,
  ],
  [
    'Name,Financial Status,Subtotal,Total,Lineitem quantity,Lineitem name,Lineitem price\n#1,paid,14,19,2,a,4\n#1,,,,1,b,6\n#2,refunded,10,15,1,a,4\n#2,,,,1,b,6\n#3,paid,6,11,1,b,6\n',
    { a: 4, b: 6 },
    2,
    20,
  ],
])('the advice on %j reads it as it was meant', async (content, prices, people, profit) => {
  const options = advised(await refusal(read(content)));
  const market = await instance(content, options);
  expect(market.items).toEqual(Object.keys(prices));
  expect(evaluate(market, prices)).toMatchObject({ people, buyers: people, profit });
  const { values, counts, valueScale } = market;
  expect(values.reduce((sum, value, e) => sum + value * counts[e], 0) / valueScale).toBe(profit);
});

it.each([
  ['a title that is not known', 'order_id,store_price_id,product,amt\n1,40,a,3\n1,40,b,4\n'],
  ['an id that is not known', 'Bestellung,item,price\n1,A,2\n2,A,1\n1,B,3\n'],
  ['two ids that group differently', 'order_id,invoice_no,product,unit_price\n1,7,a,3\n1,7,b,4\n2,7,a,3\n'],
  ['a price that may be for the unit or the line', 'order,product,qty,item_price\n1,a,2,6\n1,b,1,4\n'],
  ['a unit price that grows with the quantity', LATTES('order_id,item,quantity,unit_price')],
  [
    'a total that is not quantity times price',
    'order,product,qty,unit_price,line_total\n1,a,2,3,5\n1,b,1,4,4\n',
  ],
  ['lines that miss the subtotal', 'order,product,unit_price,subtotal\n1,a,3,6\n1,b,4,6\n'],
  ['a total that is repeated on every line', 'order,product,total\n1,a,7\n1,b,7\n2,a,3\n'],
  ['quantities under another title', LATTES('order_id,item,Menge,line_total')],
  ['a count that nothing shows to be a quantity', 'order,item,count,unit_price\n1,a,2,3\n1,b,1,4\n'],
  ['a faulty row', 'order,product,unit_price\n1,a,3\n1,b,x\n'],
  ['discounts', 'order_id,item,unit_price,discount\n1,a,4,0.5\n1,b,6,0.5\n'],
  [
    'numbers that look like a matrix',
    'when,paid,scone,cocoa,flapjack\n09:00,9,1,2,3\n09:10,5,1,1,\n09:20,7,2,,1\n09:30,6,3,1,1\n',
  ],
  ['other words', 'Sales in March\n\nWare;Betrag\nTee, grün;3\n'],
])('lists the columns of a table with %s', async (_, content) => {
  const message = await refusal(read(content));
  expect(advised(message)).toEqual({ columns: undefined, where: [] });
  expect(message).not.toMatch(/no header|none follows|matrix/);
  const [titles, first] = content.replace(/^.*\n\n/, '').split('\n');
  const delimiter = titles.includes(';') ? ';' : ',';
  expect(message).toContain(`"${titles.split(delimiter)[0]}" ("${first.split(delimiter)[0]}"`);
});

it('shows the first order as it was understood', async () => {
  let summary;
  const columns = 'customer=o,item=i,quantity=q,unit-price=p';
  await read('o,i,q,p\n7,a,2,1.5\n8,a,1,9\n7,b,1,4\n', { columns, onRead: (told) => ({ summary } = told) });
  expect(summary).toContain('the first order, "7", is "2× a", "b" for 7');
});

it('advises no amount where current prices give them', async () => {
  const [content, current] = [
    'order_id,item,quantity\n1,a,2\n1,b,1\n2,a,1\n',
    save('menu', 'item,price\na,3\nb,4\n'),
  ];
  expect(await optimum(content, { current, ...advised(await refusal(read(content, { current }))) })).toBe(13);
});
