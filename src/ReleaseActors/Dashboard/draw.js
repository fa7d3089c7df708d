// Draws a frame. Text goes in through textContent alone,
// and elements are reused, so that scrolling and selections last.

const byId = id => document.getElementById(id);
const percent = share => `${100 * Math.min(1, Math.max(0, share))}%`;

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// For text that may be cut short.
function setLabel(element, text) {
  setText(element, text);
  element.title = text;
}

function fillList(list, template, items, fill) {
  while (list.children.length > items.length) list.lastElementChild.remove();
  while (list.children.length < items.length) list.append(byId(template).content.firstElementChild.cloneNode(true));
  items.forEach((item, place) => fill(list.children[place], item, place));
}

// Stretches an element between two shares of its track, or hides it if either is missing.
function stretch(element, ends) {
  element.hidden = ends.length < 2 || ends.includes(null);
  element.style.left = percent(Math.min(...ends));
  element.style.right = percent(1 - Math.max(...ends));
}

function drawLine(line, values, low, high) {
  const point = (value, place) => `${100 * place / (values.length - 1)},${95 - 90 * (value - low) / (high - low || 1)}`;
  line.setAttribute('points', values.length > 1 ? values.map(point).join(' ') : '');
}

// Times are in the viewer's own zone.
const dayFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const toMinute = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' });
const toSecond = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const dated = (time, format) => `${dayFormat.format(time)} ${format.format(time)}`;
const isToday = time => new Date(time).toDateString() === new Date().toDateString();
const clock = (time, format) => isToday(time) ? format.format(time) : dated(time, format);

// A finished study may stay on show for days, so its end always has a date.
function endOf({ endedAt, secondsLeft }) {
  if (endedAt !== null) return `ended ${dated(endedAt, toMinute)}`;
  return secondsLeft === null ? '' : `until about ${clock(Date.now() + 1000 * secondsLeft, toMinute)}`;
}

function drawProgress(progress) {
  const texts = ['percent', 'points', 'left', 'elapsed', 'resumed', 'rate', 'ok', 'infeasible', 'error'];
  for (const id of texts) setText(byId(id), progress[id]);
  setText(byId('rate-label'), progress.rateLabel);
  const isUpperBound = progress.mayStopEarly && progress.secondsLeft !== null;
  setText(byId('left-label'), isUpperBound ? 'Time left, at most' : 'Time left');
  setText(byId('ends'), endOf(progress));
  progress.shares.forEach((share, place) => byId('meter').children[place].style.width = percent(share));
  drawLine(byId('rates'), progress.rates, 0, Math.max(...progress.rates));
}

function drawHistogram(chart, { shares, band, median, ticks }) {
  const tallest = Math.max(...shares);
  fillList(chart.querySelector('.bins'), 'mark', shares, (bin, share, place) => {
    bin.style.height = share > 0 ? `max(2px, ${percent(share / tallest)})` : '0';
    bin.classList.toggle('tail', (place + 1) / shares.length < band[0] || place / shares.length > band[1]);
  });
  chart.querySelector('.median').style.left = percent(median);
  fillList(chart.querySelector('.ticks'), 'mark', ticks, (mark, tick) => {
    setText(mark, tick.label);
    mark.style.left = percent(tick.at);
    mark.className = tick.at < 0.08 ? 'first' : tick.at > 0.92 ? 'last' : '';
  });
}

function drawDistribution(panel, result) {
  for (const name of ['basis', 'headline', 'spread']) setText(panel.querySelector(`.${name}`), result[name]);
  setText(panel.querySelector('.outside'), result.histogram?.outside ?? '');
  setText(panel.querySelector('.empty'), result.histogram ? '' : result.noChart);
  panel.querySelector('.chart').hidden = !result.histogram;
  if (result.histogram) drawHistogram(panel.querySelector('.chart'), result.histogram);
}

// Every trail shows this share of the axis either side of the latest value, so that a flat one has settled.
const trailReach = 0.02;

function drawBar(row, bar, [least, most]) {
  const place = value => value === null ? null : (value - least) / (most - least);
  setLabel(row.querySelector('.label'), bar.label);
  setText(row.querySelector('.figure'), bar.figure);
  setText(row.querySelector('.detail'), bar.detail);
  stretch(row.querySelector('.zero'), [0, 0].map(place));
  stretch(row.querySelector('.span'), bar.span.map(place));
  stretch(row.querySelector('.alone'), [0, bar.alone].map(place));
  stretch(row.querySelector('.interval'), bar.interval.map(place));
  row.classList.toggle('split', bar.alone !== null);
  drawLine(row.querySelector('polyline'), bar.trail, -trailReach, trailReach);
}

function drawDrivers(panel, { hasKeys, drivers, noDrivers }) {
  panel.hidden = !hasKeys;
  panel.classList.toggle('settling', drivers?.bars.some(bar => bar.trail.length > 1) ?? false);
  setText(panel.querySelector('.measure'), drivers?.measure ?? '');
  setText(panel.querySelector('.more'), drivers?.more ?? '');
  setText(panel.querySelector('.empty'), drivers ? '' : noDrivers);
  panel.style.setProperty('--rows', drivers?.bars.length ?? 1);
  fillList(panel.querySelector('.bars'), 'bar', drivers?.bars ?? [], (row, bar) => drawBar(row, bar, drivers.axis));
}

// Where there is little room, the start that all remote workers' names share, such as "build-agent-", is left off.
function sharedStart(workers) {
  const names = workers.map(worker => worker.name).filter(name => name !== 'local');
  let start = names[0] ?? '';
  while (!names.every(name => name.startsWith(start))) start = start.slice(0, -1);
  return start.slice(0, start.lastIndexOf('-') + 1);
}

function drawWorkers({ workers, crew, measure, moreWorkers }) {
  const greatest = Math.max(...workers.map(worker => worker.amount)) || 1;
  const isMany = workers.length > 5, start = isMany ? sharedStart(workers) : '';
  setText(byId('crew'), crew);
  setText(byId('measure'), workers.length > 0 ? measure : '');
  setText(byId('more-workers'), moreWorkers);
  byId('workers').className = workers.length > 32 ? 'many crowded' : isMany ? 'many' : '';
  fillList(byId('workers'), 'worker', workers, (row, worker) => {
    row.title = `${worker.name}: ${worker.detail}`;
    row.classList.toggle('trouble', worker.lost);
    const sharesStart = start && worker.name.startsWith(start);
    setText(row.querySelector('.label'), sharesStart ? `…${worker.name.slice(start.length)}` : worker.name);
    setText(row.querySelector('.figure'), worker.figure);
    setText(row.querySelector('.detail'), worker.detail);
    stretch(row.querySelector('.span'), [0, worker.amount / greatest]);
  });
}

function drawEvent(row, entry) {
  row.classList.toggle('trouble', entry.trouble);
  setText(row.firstElementChild, clock(entry.time, toSecond));
  setText(row.lastElementChild, entry.text);
}

const resultTitles = [
  ['time', 'Best release time', 'What moves the release time'],
  ['cost', 'Expected cost', 'What moves the cost'],
];
const resultPanels = resultTitles.map(([id, ...titles]) => {
  byId(id).append(byId('result').content.cloneNode(true));
  byId(id).querySelectorAll('.title').forEach((title, place) => setText(title, titles[place]));
  return byId(id).children;
});

let currentRow = null;

function drawCampaign({ percent, share, extent, note, studies }) {
  setText(byId('campaign-percent'), percent);
  setText(byId('campaign-extent'), extent);
  setText(byId('campaign-note'), note);
  stretch(byId('campaign').querySelector('.span'), [0, share]);
  fillList(byId('studies'), 'study', studies, (row, study) => {
    row.classList.toggle('current', study.current);
    row.classList.toggle('trouble', study.trouble);
    study.cells.forEach((cell, place) => setLabel(row.cells[place], cell.text));
  });

  // The table follows the campaign only as that moves on, so that a viewer can scroll it.
  const row = byId('studies').querySelector('.current');
  if (row && row !== currentRow) byId('campaign-table').scrollTop = row.offsetTop - 3 * row.offsetHeight;
  currentRow = row;
}

function draw(frame) {
  document.querySelector('main').hidden = false;
  byId('campaign').hidden = !frame.campaign;
  if (frame.campaign) drawCampaign(frame.campaign);
  setLabel(byId('name'), frame.name);
  setText(byId('design'), frame.design);
  drawProgress(frame.progress);
  fillList(byId('warnings'), 'warning', frame.warnings, (row, warning) => setLabel(row, warning.text));
  resultPanels.forEach(([distribution, drivers], place) => {
    drawDistribution(distribution, frame.results[place]);
    drawDrivers(drivers, frame.results[place]);
  });
  drawWorkers(frame);
  fillList(byId('events'), 'event', frame.events, drawEvent);
}

