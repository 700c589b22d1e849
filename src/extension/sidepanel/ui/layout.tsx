import { ArrowLeft, Globe, type LucideIcon } from "lucide-react";
import { type ReactNode, useId } from "react";
import { linkTo, type View } from "../route.ts";
import { useTranslate } from "../translate.ts";

interface Titled {
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, action, back, children }: Titled & { back?: View }): ReactNode {
  const t = useTranslate();
  return (
    <div className="page">
      <header className="row">
        {back && (
          <a
            className="button quiet square back"
            href={linkTo(back)}
            aria-label={t("panelBack")}
            data-testid="back"
          >
            <ArrowLeft />
          </a>
        )}
        <h1 className="grow clip" tabIndex={-1}>
          {title}
        </h1>
        {action}
      </header>
      {children}
    </div>
  );
}

export function Section({ title, action, children }: Titled): ReactNode {
  const id = useId();
  return (
    <section className="section" aria-labelledby={id}>
      <div className="row">
        <h2 className="grow" id={id}>
          {title}
        </h2>
        {action}
      </div>
      {children}
    </section>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  text: string;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps): ReactNode {
  return (
    <div className="empty" data-testid="empty">
      <span className="tile large">
        <Icon />
      </span>
      <h2>{title}</h2>
      <p className="muted">{text}</p>
      {children}
    </div>
  );
}

/** The first letter of a name, in place of a logo: fetching a site's icon would tell it about the panel. */
export function Monogram({ name }: { name: string }): ReactNode {
  const hue = [...name].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 360, 7);
  return (
    <span className="tile monogram" style={{ "--hue": hue } as object} aria-hidden="true">
      {/^\p{L}/u.exec(name)?.[0].toUpperCase() ?? <Globe />}
    </span>
  );
}
