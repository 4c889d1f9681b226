import { textsIn } from "../text";

export default function Home() {
	return (
		<main>
			<h1>Aus der Backstube</h1>
			{textsIn("posts").map(({ slug, title }) => (
				<article key={slug}>
					<h2>
						<a href={`/blog/${slug}/`}>{title}</a>
					</h2>
				</article>
			))}
			{textsIn("lektionen").map(({ slug, title }) => (
				<p key={slug}>
					<a href={`/kurs/${slug}/`}>{title}</a>
				</p>
			))}
		</main>
	);
}
