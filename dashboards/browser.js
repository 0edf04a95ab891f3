// What Streamlit leaves undone in the browser: touch, the Back button, and news out of sight.

const TAP_PX = 10;
const PICTURE = ".js-plotly-plot .draglayer";
const ROWS_THAT_OPEN = "[class*=st-key-rows-] canvas";
const STEADY = ".st-key-steady";
const NEWS = ".hm-news, [data-testid=stAlert]";

export default function () {
    let finger = null;
    let awaitingNews = false;
    let mayStep = false;

    // Streamlit changes the page and its query in two steps, and Back would stop between them.
    history.pushState = (...entry) => {
        History.prototype[mayStep ? "pushState" : "replaceState"].apply(history, entry);
        mayStep = false;
    };

    // A tick on the steel list may add a line to the banner above it, or take one away.
    // The list must stay under the pointer, or the next tick would fall on another insert.
    let held = null;
    const steady = new ResizeObserver(() => {
        const grown = held.banner.offsetHeight - held.height;
        held.banner.closest("[data-testid=stMain]")?.scrollBy(0, grown);
        hold(held.banner);
    });
    function hold(banner) {
        held = { banner, height: banner.offsetHeight };
        banner.style.minHeight = `${held.height}px`;
    }
    function holdAbove(target) {
        const banner = target.closest?.("[data-testid=stDataFrame]") && document.querySelector(STEADY);
        steady.disconnect();
        if (!banner) return;
        hold(banner);
        steady.observe(banner);
    }

    const listeners = {
        pointerdown(event) {
            mayStep = true;
            holdAbove(event.target);
        },
        keydown: () => (mayStep = true),
        // Plotly would pan on a swipe, and select what was under the finger the time before.
        // So it sees no touch: the page scrolls or magnifies, and a tap reaches it as a click.
        touchstart(event) {
            const onPicture = event.target.closest?.(PICTURE);
            finger = onPicture && event.touches.length === 1 ? event.touches[0] : null;
            if (onPicture) event.stopPropagation();
        },
        touchmove({ touches: [{ screenX, screenY }] }) {
            if (finger && Math.hypot(screenX - finger.screenX, screenY - finger.screenY) > TAP_PX) {
                finger = null;
            }
        },
        touchend(event) {
            // A touch that stops a moving page cannot be cancelled, and is no tap.
            if (!finger || !event.cancelable) return;
            event.preventDefault();
            const at = { bubbles: true, cancelable: true, clientX: finger.clientX, clientY: finger.clientY };
            finger = null;
            for (const name of ["mousemove", "mousedown", "mouseup"]) {
                event.target.dispatchEvent(new MouseEvent(name, at));
            }
        },
        // A grid selects its first cell on getting the focus, which would open that row.
        focusin(event) {
            if (event.target.matches?.(ROWS_THAT_OPEN)) event.stopPropagation();
        },
        click(event) {
            awaitingNews = Boolean(event.target.closest?.("button:not([role=tab])"));
        },
    };

    const watcher = new MutationObserver(changes => {
        const added = changes.flatMap(change => [...change.addedNodes]);
        const news = added.map(node => (node.matches?.(NEWS) ? node : node.querySelector?.(NEWS))).find(Boolean);
        if (news && (awaitingNews || news.closest(".st-key-done"))) {
            awaitingNews = false;
            news.scrollIntoView({ block: news.closest(".st-key-done") ? "center" : "nearest" });
        }
    });
    watcher.observe(document.body, { childList: true, subtree: true });

    const all = Object.entries(listeners);
    const options = { capture: true };
    all.forEach(([name, listener]) => addEventListener(name, listener, options));
    return () => {
        delete history.pushState;
        watcher.disconnect();
        steady.disconnect();
        all.forEach(([name, listener]) => removeEventListener(name, listener, options));
    };
}
