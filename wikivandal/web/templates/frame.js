// Airflow shows this page in a frame, where the wiki may refuse to appear.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[target]");
  if (link && window.top !== window) {
    event.preventDefault();
    window.top.open(link.href, "_blank", "noopener,noreferrer");
  }
});
