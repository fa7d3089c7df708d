// Follows the stream of frames for ever, and says how the study and the connection stand.
// It uses fetch, since EventSource can neither tell a refused token from a server that is down,
// nor notice one that has gone silent.

const longestSilence = 6000, betweenTries = 1000;
const stateNames = {
  connecting: 'Connecting', running: 'Running', waiting: 'Waiting for workers',
  complete: 'Complete', interrupted: 'Interrupted', failed: 'Failed', disconnected: 'Disconnected',
};
let latest = null, heardAt = null;

function showState(state, note) {
  document.body.dataset.state = state;
  setText(byId('state'), stateNames[state]);
  setText(byId('note'), note);
  const brief = state === 'running' ? latest?.campaign?.percent ?? latest?.progress.percent : stateNames[state];
  document.title = latest ? `${brief} · ${latest.name}` : 'ReleaseActors';
}

// A study that has ended stays on show, until another run takes its address.
function showLoss(isRefused) {
  const since = latest ? ` These figures are from ${clock(heardAt, toSecond)}.` : '';
  const refusal = 'A run with another token is at this address. Open the address that it printed.';
  if (isRefused) showState('disconnected', refusal + since);
  else if (['complete', 'interrupted', 'failed'].includes(latest?.state)) showState(latest.state, latest.note);
  else showState('disconnected', `The study does not answer. Trying again.${since}`);
}

// An event has a line for the study, and one for its campaign if it has one. The page's state is then the campaign's.
function frameOf(event) {
  const [study, campaign] = event.split('\n').map(line => JSON.parse(line.slice('data: '.length)));
  if (!campaign) return study;
  const state = campaign.state === 'running' && study.state === 'waiting' ? 'waiting' : campaign.state;
  const note = study.state === state ? study.note : '';
  return { ...study, campaign, state, note, name: `${campaign.name} / ${study.name}` };
}

async function readFrames(body, heard) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = '', part; !(part = await reader.read()).done;) {
    const events = (rest + part.value).split('\n\n');
    rest = events.pop();
    heard();
    if (events.length > 0) {
      [latest, heardAt] = [frameOf(events.at(-1)), Date.now()];
      draw(latest);
      showState(latest.state, latest.note);
    }
  }
}

// Returns when the stream ends or breaks, with whether it was refused.
async function follow() {
  const connection = new AbortController();
  let watchdog;
  const heard = () => {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => connection.abort(), longestSilence);
  };
  try {
    heard();
    const response = await fetch(`frames${location.search}`, { signal: connection.signal });
    if (response.ok) await readFrames(response.body, heard);
    return response.status === 403;
  } catch {
    return false;
  } finally {
    clearTimeout(watchdog);
    connection.abort();
  }
}

(async () => {
  for (;;) {
    showLoss(await follow());
    await new Promise(resolve => setTimeout(resolve, betweenTries));
  }
})();
